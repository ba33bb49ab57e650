// Temporary folders on POSIX systems.

#include "platform/folders.h"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <string>

namespace earshot::platform {

std::filesystem::path create_temporary_folder(std::error_code& error) {
  std::string name = (std::filesystem::temp_directory_path(error) / "earshot-XXXXXX").string();
  if (!error && mkdtemp(name.data()) == nullptr) error.assign(errno, std::generic_category());
  return error ? "" : name;
}

}  // namespace earshot::platform
