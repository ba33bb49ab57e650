#pragma once

#include "scene/scene.h"

namespace earshot::scene {

/// Applies the consequences of a room, a ground or microphones, once all sources are read. It turns
/// distance delay on, checks the number of sound paths against its limit, and chooses the room's
/// tails (late reverberation); see Space::tail_shapes.
void apply_space_rules(Scene& scene, Diagnostics& diagnostics);

}  // namespace earshot::scene
