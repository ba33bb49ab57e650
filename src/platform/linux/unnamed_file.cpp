// The part of File that only Linux has: a file that is created with no name (O_TMPFILE), and is
// linked into its folder later.

#include <fcntl.h>
#include <unistd.h>

#include <string>

#include "platform/file.h"
#include "platform/posix/system_calls.h"

namespace earshot::platform {

File File::create_unnamed(const std::filesystem::path& folder) {
  if (access("/proc/self/fd", X_OK) != 0) return {};  // `give_name` would fail
  return File(::open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, kNewFileMode));
}

std::error_code File::give_name(const std::filesystem::path& path) const {
  const std::string unnamed = "/proc/self/fd/" + std::to_string(handle_);
  return error_of(linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW));
}

}  // namespace earshot::platform
