#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <utility>

#include "platform/file.h"

namespace earshot::files {

/// A new file that is only appended to, such as a log. Nothing is buffered, so the file keeps all
/// that was appended even if the process is killed. Failures throw OutputError.
class GrowingFile {
 public:
  /// Creates the file. Returns nothing if a file of that name exists already.
  static std::optional<GrowingFile> create(const std::filesystem::path& path);

  void append(std::string_view bytes) const;

 private:
  GrowingFile(std::filesystem::path path, platform::File file)
      : path_(std::move(path)), file_(std::move(file)) {}

  std::filesystem::path path_;
  platform::File file_;
};

}  // namespace earshot::files
