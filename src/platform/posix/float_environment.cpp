// The default floating-point environment on POSIX systems, which is the C library's.

#include "platform/float_environment.h"

#include <cfenv>

namespace earshot::platform {

void reset_float_environment() { std::fesetenv(FE_DFL_ENV); }

}  // namespace earshot::platform
