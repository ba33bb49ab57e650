#pragma once

#include "mixer/feed_bus.h"
#include "mixer/send_bus.h"
#include "sound/resampler.h"
#include "spatial/hrtf/head_filter.h"

namespace earshot::mixer {

/// The kernels and scratch memory that one thread mixes with. It holds no sound between calls.
struct Workspace {
  /// The gains in the rotation of a third-order sound field: a square matrix for each degree.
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
  Bus& bus;
  SendBus& sends;
  FeedBus& feeds;
  Workspace& workspace;
  int repaired = 0;  ///< samples sent to effects and tails that had to be made finite
};

}  // namespace earshot::mixer
