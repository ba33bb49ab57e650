#pragma once

#include <optional>

#include "scene/scene.h"

namespace earshot::output {

/// How long the mixer's memory is for this scene, in frames: the output at a frame depends on at
/// most this many frames of earlier mixing, through gain ramps, resampling and HRTF filters. Live
/// play need not mix anything earlier when it skips ahead. Empty if there is no bound, as with
/// recursive filters, effects, a room, air or the limiter.
std::optional<Frame> memory_frames(const scene::Scene& scene);

}  // namespace earshot::output
