// Finds the still sources, for `output.still_sources`. A source is still if its impulse response to
// the listener never changes, apart from a gain.

#pragma once

#include "scene/scene.h"

namespace earshot::preflight {

/// Whether the scene asks for still sources to be convolved, and has a room in which nothing but
/// sources can move.
bool may_convolve(const scene::Scene& scene);

/// Whether the only source of a scene that `may_convolve` is still, and has reflections.
bool is_still(const scene::Scene& alone);

}  // namespace earshot::preflight
