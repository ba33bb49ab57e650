#pragma once

#include "scene/read/reading.h"

namespace earshot::scene {

/// Loads and checks the `file` of a convolution effect, whose keys are `fields`. Returns the
/// impulse response at the output's rate. Throws Fault.
inputs::Sound read_response(const Fields& fields, Reading& reading);

}  // namespace earshot::scene
