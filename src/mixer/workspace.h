#pragma once

#include "mixer/send_bus.h"
#include "sound/resampler.h"
#include "spatial/hrtf/head_filter.h"

namespace earshot::mixer {

/// The kernels and scratch memory that one thread mixes with. It holds no sound between calls.
struct Workspace {
  const dsp::Kernels& kernels;
  sound::Resampler resampler;
  spatial::HeadScratch head;
  std::vector<float> air_taps{};
};

/// Where a voice plays to, and what with.
struct Output {
  Bus& bus;
  SendBus& sends;
  Workspace& workspace;
};

}  // namespace earshot::mixer
