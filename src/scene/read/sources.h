#pragma once

#include "scene/read/reading.h"

namespace earshot::scene {

/// Reads a scene's `sources`. Each begins as a copy of `defaults`, which is null if the scene has
/// none. For `sounds_are_optional`, see Overrides. Throws Fault.
void read_sources(const Field& list, const Field* defaults, bool sounds_are_optional,
                  Reading& reading);

}  // namespace earshot::scene
