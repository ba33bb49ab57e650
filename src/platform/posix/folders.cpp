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
  // std::filesystem::temp_directory_path reads the same variables, but fails on an empty one.
  std::string folder;
  for (const char* variable : {"TMPDIR", "TMP", "TEMP", "TEMPDIR"}) {
    if (folder.empty()) folder = environment_variable(variable);
  }
  std::string name = (folder.empty() ? "/tmp" : folder) + "/earshot-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) error.assign(errno, std::generic_category());
  return error ? "" : name;
}

}  // namespace earshot::platform
