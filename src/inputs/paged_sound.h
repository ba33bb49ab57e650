#pragma once

#include <functional>
#include <memory>
#include <span>

#include "sound/samples.h"

namespace earshot::inputs {

/// A sound of more samples than this (32 MiB of floats) is paged, and not held whole in memory.
inline constexpr Frame kMostSamplesHeld = Frame{1} << 23;

/// Fills a span with the interleaved frames from `first` on. Only one call runs at a time.
using FetchFrames = std::function<void(Frame first, std::span<float> interleaved)>;

/// The samples of a long sound. They are fetched in pages of 4096 frames as they are played, and
/// only the most recently used pages are kept.
std::shared_ptr<const sound::SampleStore> paged_sound(Frame frames, int channels,
                                                      FetchFrames fetch);

}  // namespace earshot::inputs
