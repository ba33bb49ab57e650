#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <utility>

namespace earshot::files {

/// A new file that keeps all that was appended, even if the process is killed. Failures throw
/// OutputError.
class GrowingFile {
 public:
  /// Empty if the file exists.
  static std::optional<GrowingFile> create(const std::filesystem::path& path);

  GrowingFile(GrowingFile&& other) noexcept
      : path_(std::move(other.path_)), descriptor_(std::exchange(other.descriptor_, -1)) {}
  GrowingFile& operator=(GrowingFile&& other) noexcept {
    path_.swap(other.path_);
    std::swap(descriptor_, other.descriptor_);
    return *this;
  }
  ~GrowingFile();

  void append(std::string_view bytes) const;

 private:
  GrowingFile(std::filesystem::path path, int descriptor)
      : path_(std::move(path)), descriptor_(descriptor) {}

  std::filesystem::path path_;
  int descriptor_;
};

}  // namespace earshot::files
