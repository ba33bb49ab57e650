#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace earshot::files {

struct FoundFile {
  std::filesystem::path path;
  std::filesystem::path relative;  ///< below the folder that was searched, or the bare name
};

/// A place that a search did not enter.
struct Gap {
  std::filesystem::path path;
  std::string cause;
};

struct Search {
  std::vector<FoundFile> scenes;
  std::vector<FoundFile> others;  ///< the rest of the files in the folders
  std::vector<Gap> errors;        ///< where scenes may have been missed
  std::vector<Gap> warnings;
  std::vector<std::filesystem::path> without_scenes;  ///< of the folders that were named
};

/// The files among `paths`, and the .json files in the folders among them, at any depth and in
/// byte order. Hidden entries are passed over. Links are followed, and no file comes twice: a
/// folder that can be reached without a link keeps that name.
Search find_scenes(const std::vector<std::string>& paths);

}  // namespace earshot::files
