#pragma once

#include "preflight/prepared_scene.h"

namespace earshot::preflight {

/// Warns where the paths of one source do not fit together. Its reflections, or its arrivals at
/// spaced microphones, get wrong delays if it plays through a jump or a move that outruns sound. In
/// a room or over a ground, it may also play so near that the defaults clamp its direct sound.
void warn_of_inconsistent_paths(const PreparedScene& prepared, scene::Diagnostics& diagnostics);

}  // namespace earshot::preflight
