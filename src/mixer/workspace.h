#pragma once

#include "mixer/feed_bus.h"
#include "mixer/send_bus.h"
#include "sound/resampler.h"
#include "spatial/hrtf/head_filter.h"

namespace earshot::mixer {

class SpareThreads;

/// The kernels (vector routines) and scratch memory that one thread mixes with. It holds no sound
/// between calls.
struct Workspace {
  /// How many gains the rotation of a third-order ambisonic sound field has: a square matrix for
  /// each degree, of 1, 3, 5 and 7 channels.
  static constexpr int kFieldGains = 1 + 9 + 25 + 49;

  const dsp::Kernels& kernels;
  sound::Resampler resampler;
  spatial::HeadScratch head;
  std::vector<float> air_taps{};  ///< for AirFilter
  /// For FieldRotator.
  std::array<std::array<dsp::Ramp, dsp::kMaxRuns>, kFieldGains> field_ramps{};
};

/// The buses that a voice adds to, and the workspace of the thread that plays it.
struct Output {
  Bus& bus;        ///< the output's channels
  SendBus& sends;  ///< the input of effects, late reverberation (tails) and sound fields
  FeedBus& feeds;  ///< for binaural output that is convolved after mixing
  Workspace& workspace;
  SpareThreads* spare_threads = nullptr;  ///< null if no thread is free to help
  int repaired = 0;  ///< samples sent to effects and tails that had to be made finite
};

}  // namespace earshot::mixer
