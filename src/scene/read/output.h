#pragma once

#include "scene/overrides.h"
#include "scene/read/reading.h"

namespace earshot::scene {

/// Reads a scene's `output`, applies the overrides, and loads the HRTF of a binaural layout. Throws
/// Fault.
void read_output(const Field& field, const Overrides& overrides, Reading& reading);

}  // namespace earshot::scene
