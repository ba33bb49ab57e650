// Checks a file's permissions on POSIX systems.

#include "platform/file_access.h"

#include <unistd.h>

#include "platform/posix/system_calls.h"

namespace earshot::platform {

std::error_code check_readable(const std::filesystem::path& path) {
  return error_of(access(path.c_str(), R_OK));
}

std::error_code check_writable(const std::filesystem::path& path) {
  return error_of(access(path.c_str(), W_OK));
}

}  // namespace earshot::platform
