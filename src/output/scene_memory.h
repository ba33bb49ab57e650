#pragma once

#include <optional>

#include "scene/scene.h"

namespace earshot::output {

/// For how many frames mixing a sample of this scene can affect later samples, through gain ramps,
/// resampling and HRTF filters. Empty if there is no bound, as with recursive filters, effects, a
/// room, air or the limiter.
std::optional<Frame> memory_frames(const scene::Scene& scene);

}  // namespace earshot::output
