#include "platform/file_status.h"

#include <sys/stat.h>
#include <unistd.h>

#include "platform/posix/system_calls.h"

namespace earshot::platform {

std::error_code check_readable(const std::filesystem::path& path) {
  return error_of(access(path.c_str(), R_OK));
}

std::error_code check_writable(const std::filesystem::path& path) {
  return error_of(access(path.c_str(), W_OK));
}

FileStamp stamp_of(const std::filesystem::path& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return {};
  // The time comes from std::filesystem, as POSIX systems disagree on the name of its nanoseconds.
  std::error_code ignored;
  const auto modified = std::filesystem::last_write_time(path, ignored).time_since_epoch();
  return {static_cast<std::int64_t>(status.st_dev), static_cast<std::int64_t>(status.st_ino),
          status.st_size, static_cast<std::int64_t>(modified.count())};
}

}  // namespace earshot::platform
