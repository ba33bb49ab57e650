// The default floating-point environment on Windows.

#include "platform/float_environment.h"

#include <xmmintrin.h>

#include <cfenv>

namespace earshot::platform {

void reset_float_environment() {
  std::fesetenv(FE_DFL_ENV);
  // MinGW resets only the x87 unit, while games often set the SSE unit to flush denormals.
  _mm_setcsr(_MM_MASK_MASK | _MM_ROUND_NEAREST);
}

}  // namespace earshot::platform
