#pragma once

#include <filesystem>

namespace earshot::files {

/// Makes a folder and any missing folders above it. If `path` is a symbolic link, it makes the
/// folder that the link names. Throws OutputError.
void make_folder(const std::filesystem::path& path);

/// A new folder for temporary files. It is removed, with all that it holds, when this object is
/// destroyed. The constructor throws OutputError.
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
