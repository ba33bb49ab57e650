#pragma once

#include <filesystem>

namespace earshot::files {

/// Makes a folder and those above it, or the folder that a link names. Throws OutputError.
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
