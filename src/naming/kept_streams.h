#pragma once

#include "scene/json/json_text.h"
#include "scene/scene.h"

namespace earshot::naming {

/// Whether the take's scene has a name whose audio is a kept stream; see saving/kept_sounds.h.
bool names_kept_streams(const scene::JsonText& scene);

/// Carries the names of kept streams over to a take that has been saved anew. The same game gives
/// the same samples, so they are compared exactly. A name whose audio the new take lacks stays as
/// it is. Throws InputError if a file cannot be read.
void find_kept_streams(const scene::Scene& take, scene::JsonText& scene);

}  // namespace earshot::naming
