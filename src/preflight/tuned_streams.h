#pragma once

#include "errors/cancellation.h"
#include "scene/scene.h"

namespace earshot::preflight {

/// Keeps the streams of a take playing when the user has changed ("tuned") their speed.
///
/// A take is a recording of an OpenAL program's calls, and a stream is a source that the program
/// fed with buffers while it played. The recorded calls deliver buffers at the speed at which the
/// program used them up. If the scene overrides pitch, Doppler shift or delay, a stream would run
/// dry or lose samples. So this rewrites the calls of such a stream (see `feed_ahead`), and warns
/// if its saved sound runs out within `frames`. Other calls, and scenes that are not takes, stay as
/// they are.
void feed_tuned_streams(scene::Scene& scene, Frame frames, scene::Diagnostics& diagnostics,
                        const Cancellation& cancellation);

}  // namespace earshot::preflight
