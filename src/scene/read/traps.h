#pragma once

#include "scene/scene.h"

namespace earshot::scene {

/// Warns of settings that are legal in OpenAL, but rarely do what their author meant.
void warn_of_traps(const Scene& scene, Diagnostics& diagnostics);

/// Notes an error for each source that can only end by its keys past the limit of time, in a scene
/// with no duration. Any other scene that outlasts the limit is found out by a silent run.
void refuse_late_keys(const Scene& scene, Diagnostics& diagnostics);

/// Warns of starts, events and CSV tracks that come too late for an output of `frames` frames.
void warn_of_late_events(const Scene& scene, Frame frames, Diagnostics& diagnostics);

}  // namespace earshot::scene
