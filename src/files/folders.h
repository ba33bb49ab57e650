#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace earshot::files {

struct FoundFile {
  std::filesystem::path path;
  std::filesystem::path relative;  ///< below the folder that was searched, or the bare name
};

/// The files among `paths`, and the .json files in the folders among them, at any depth and in
/// byte order. Hidden entries are passed over, and no file comes twice.
/// Throws InputError for a folder with no scenes.
std::vector<FoundFile> find_scenes(const std::vector<std::string>& paths);

/// Makes a folder and those above it. Throws OutputError.
void make_folder(const std::filesystem::path& path);

/// A folder for temporary files, removed with all that it holds.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  [[nodiscard]] std::filesystem::path operator/(const char* name) const { return path_ / name; }

 private:
  std::filesystem::path path_;
};

}  // namespace earshot::files
