// On Linux, names that differ in letter case are different files.

#include "platform/paths.h"

namespace earshot::platform {

std::filesystem::path path_key(const std::filesystem::path& path) { return path; }

}  // namespace earshot::platform
