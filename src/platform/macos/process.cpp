// The name of the running program on macOS, for which POSIX has no function.

#include "platform/process.h"

#include <cstdlib>

namespace earshot::platform {

std::string program_name() { return getprogname(); }

}  // namespace earshot::platform
