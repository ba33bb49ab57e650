// Reads a FileStamp on macOS, whose stat has its own names for the times.

#include "platform/file_stamp.h"

#include <sys/stat.h>

namespace earshot::platform {

FileStamp stamp_of(const std::filesystem::path& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return {};
  return {.is_regular = S_ISREG(status.st_mode),
          .device = static_cast<std::uint32_t>(status.st_dev),
          .inode = status.st_ino,
          .size = status.st_size,
          .modified = {status.st_mtimespec.tv_sec, status.st_mtimespec.tv_nsec},
          .status_changed = {status.st_ctimespec.tv_sec, status.st_ctimespec.tv_nsec}};
}

}  // namespace earshot::platform
