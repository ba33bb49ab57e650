// Checks a file's permissions on Windows, by asking for a handle that has them. That also finds a
// file which another program holds for itself.

#include "platform/file_access.h"

#include "platform/paths.h"
#include "platform/windows/system_calls.h"

namespace earshot::platform {
namespace {

std::error_code check_access(const std::filesystem::path& path, DWORD access) {
  if (is_pipe_or_device(path)) return {};
  const Handle file = open_existing(path, access);
  return error_unless(file != nullptr);
}

}  // namespace

std::error_code check_readable(const std::filesystem::path& path) {
  return check_access(path, FILE_READ_DATA);
}

std::error_code check_writable(const std::filesystem::path& path) {
  // A file is written by replacing it, which a program that has it open may forbid.
  std::error_code ignored;
  return check_access(path, std::filesystem::is_directory(path, ignored)
                                ? FILE_ADD_FILE
                                : FILE_WRITE_DATA | DELETE);
}

}  // namespace earshot::platform
