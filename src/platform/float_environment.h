#pragma once

namespace earshot::platform {

/// Makes the calling thread's floating-point arithmetic round to nearest, keep denormals and trap
/// nothing.
void reset_float_environment();

}  // namespace earshot::platform
