// Reads a FileStamp on Linux, with stat.

#include "platform/file_stamp.h"

#include <sys/stat.h>

namespace earshot::platform {
namespace {

FileStamp::Time time_of(const timespec& time) { return {time.tv_sec, time.tv_nsec}; }

}  // namespace

FileStamp stamp_of(const std::filesystem::path& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return {};
  return {.is_regular = S_ISREG(status.st_mode),
          .device = status.st_dev,
          .inode = status.st_ino,
          .size = status.st_size,
          .modified = time_of(status.st_mtim),
          .status_changed = time_of(status.st_ctim)};
}

}  // namespace earshot::platform
