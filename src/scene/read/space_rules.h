#pragma once

#include "scene/scene.h"

namespace earshot::scene {

/// Applies the consequences of a room, a ground or microphones, once all sources are read. It turns
/// distance delay on, checks the number of sound paths against its limit, and chooses the room's
/// tails (late reverberation); see Space::tail_shapes.
void apply_space_rules(Scene& scene, Diagnostics& diagnostics);

/// Records an error if the scene has more sound paths than their limit. A path is one way from a
/// source to the listener or a microphone, direct or reflected.
void refuse_too_many_paths(const Scene& scene, Diagnostics& diagnostics);

}  // namespace earshot::scene
