#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <filesystem>

namespace earshot::platform {

/// What the system records about a file, for noticing changes without reading it. The stamp changes
/// when the file is written, or is replaced by another file of the same name.
struct FileStamp {
  using Time = std::array<std::int64_t, 2>;  ///< seconds and nanoseconds

  bool is_regular = false;  ///< not a folder, a pipe or a device
  std::uint64_t device = 0;
  std::uint64_t inode = 0;  ///< identifies the file on its device
  std::int64_t size = 0;    ///< in bytes
  Time modified{};
  /// Also moves when permissions or links change, and cannot be set back as `modified` can.
  Time status_changed{};

  auto operator<=>(const FileStamp&) const = default;
};

/// The stamp of the file at `path`, following links, and without reading the file. If the file does
/// not exist, the result is a default FileStamp.
FileStamp stamp_of(const std::filesystem::path& path);

}  // namespace earshot::platform
