#pragma once

#include "scene/scene.h"

/// Checks that look at several keys together, once the whole scene is read.
namespace earshot::scene {

/// Warns of source settings that are legal in OpenAL, but rarely do what their author meant.
void warn_of_likely_mistakes(const Scene& scene, Diagnostics& diagnostics);

/// In a scene with no duration, records an error for each source whose `pitch` track keeps it
/// playing past the time limit. Other scenes that never end are found later, by running them
/// without sound.
void refuse_late_keys(const Scene& scene, Diagnostics& diagnostics);

}  // namespace earshot::scene
