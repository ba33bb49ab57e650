#pragma once

#include "math/frame.h"
#include "scene/scene.h"

namespace earshot::scene {

/// Warns of starts, events, ducks and CSV tracks that come too late for an output of `frames`
/// frames.
void warn_of_late_events(const Scene& scene, Frame frames, Diagnostics& diagnostics);

}  // namespace earshot::scene
