#pragma once

#include <memory_resource>

#include "errors/cancellation.h"
#include "propagation/surroundings.h"
#include "spatial/panner.h"

namespace earshot::engine {

using mixer::kTick;
using mixer::next_tick;

/// A context's clock, and what bears on when its commands act.
struct Timing {
  Frame clock = 0;        ///< the next frame to be rendered
  Frame device_lead = 0;  ///< the device's clock less that
  bool holding = false;   ///< whether changes are held back
};

/// What a source needs in order to play, besides its own state.
struct RenderContext {
  const propagation::Surroundings& surroundings;
  const spatial::Panner& panner;
  std::pmr::memory_resource* memory;  ///< for voices
  const Cancellation& cancellation;
};

}  // namespace earshot::engine
