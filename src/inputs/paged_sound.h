#pragma once

#include <functional>
#include <span>

#include "sound/samples.h"

namespace earshot::inputs {

/// A sound of more samples than this, 32 MiB, is not held in memory.
inline constexpr Frame kMostSamplesHeld = Frame{1} << 23;

/// Fills a span with the interleaved frames from `first` on. Only one call runs at a time.
using FetchFrames = std::function<void(Frame first, std::span<float> interleaved)>;

/// A store that fetches pages of a sound as they are played, and keeps the most recent.
std::shared_ptr<const sound::SampleStore> paged_sound(Frame frames, int channels,
                                                      FetchFrames fetch);

}  // namespace earshot::inputs
