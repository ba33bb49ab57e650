// The name of the running program on Linux, for which POSIX has no function.

#include "platform/process.h"

#include <cerrno>

namespace earshot::platform {

std::string program_name() { return program_invocation_short_name; }

}  // namespace earshot::platform
