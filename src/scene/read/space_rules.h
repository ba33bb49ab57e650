#pragma once

#include "scene/scene.h"

namespace earshot::scene {

/// Applies what a room, a ground or microphones mean for the sources, once all are read: it turns
/// distance delay on, holds the paths to their limit, and chooses the tails.
void apply_space_rules(Scene& scene, Diagnostics& diagnostics);

}  // namespace earshot::scene
