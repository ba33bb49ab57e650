#pragma once

#include "scene/scene.h"

namespace earshot::scene {

/// Warns of settings that are legal in OpenAL, but rarely do what their author meant.
void warn_of_traps(const Scene& scene, Diagnostics& diagnostics);

/// Warns of starts and events that come too late for an output of `frames` frames.
void warn_of_late_events(const Scene& scene, Frame frames, Diagnostics& diagnostics);

}  // namespace earshot::scene
