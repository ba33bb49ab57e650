// Temporary folders on POSIX systems.

#include "platform/folders.h"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <string>

#include "platform/environment.h"

namespace earshot::platform {

std::filesystem::path create_temporary_folder(std::error_code& error) {
  error.clear();
  const std::string folder = environment_variable("TMPDIR");
  std::string name = (folder.empty() ? "/tmp" : folder) + "/earshot-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) error.assign(errno, std::generic_category());
  return error ? "" : name;
}

}  // namespace earshot::platform
