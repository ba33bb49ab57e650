#pragma once

#include "scene/read/reading.h"

namespace earshot::scene {

/// Reads a scene's `sources`. Each begins as a copy of `defaults`, which is null if the scene has
/// none. Throws Fault.
void read_sources(const Field& list, const Field* defaults, Reading& reading);

}  // namespace earshot::scene
