#pragma once

#include "scene/scene.h"

namespace earshot::preflight {

/// A take's calls feed a stream at the speed at which the program played it. If the scene's
/// overrides change that speed, this rewrites the stream's calls so that it plays on without a gap,
/// and warns if its saved sound runs out within `frames`. All other calls and scenes stay as they
/// are.
void feed_tuned_streams(scene::Scene& scene, Frame frames, scene::Diagnostics& diagnostics);

}  // namespace earshot::preflight
