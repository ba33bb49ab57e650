// What macOS tells about processes, for which POSIX has no function.

#include "platform/process.h"

#include <cstdlib>

namespace earshot::platform {

std::string program_name() { return getprogname(); }

std::set<std::filesystem::path> code_files_of_descendants() { return {}; }

}  // namespace earshot::platform
