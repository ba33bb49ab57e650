#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

/// Finds the scene files among the files and folders that a command line names.
namespace earshot::files {

/// A file that `find_scenes` has found.
struct FoundFile {
  std::filesystem::path path;
  std::filesystem::path relative;  ///< to the searched folder; the bare name if given directly
};

/// A folder or link that the search did not enter, with the reason to show the user.
struct Gap {
  std::filesystem::path path;
  std::string cause;
};

/// A line for each gap: "PATH: SEVERITY: cause".
std::string describe(const std::vector<Gap>& gaps, std::string_view severity);

/// The result of `find_scenes`.
struct Search {
  std::vector<FoundFile> scenes;
  std::vector<FoundFile> others;  ///< the files in the searched folders that are not scenes
  std::vector<Gap> errors;        ///< places where scenes may have been missed
  std::vector<Gap> warnings;      ///< other places that were skipped
  std::vector<std::filesystem::path> without_scenes;  ///< the named folders that hold no scene
};

/// Finds the scenes that a command line names. A file among `paths` is a scene. A folder among them
/// gives all its .json files, at any depth, sorted by the bytes of their paths. Hidden entries are
/// skipped. Symbolic links are followed, but no file is found twice: a folder that can be reached
/// both with and without a link is searched under its path without the link.
Search find_scenes(const std::vector<std::string>& paths);

}  // namespace earshot::files
