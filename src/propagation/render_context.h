#pragma once

#include <memory_resource>

#include "propagation/surroundings.h"
#include "spatial/panner.h"

namespace earshot::propagation {

/// What bears on when a source's commands act.
struct Timing {
  bool holding = false;   ///< whether changes are held back
  Frame device_lead = 0;  ///< the device's clock less the context's
};

/// What a source needs in order to play, besides its own state.
struct RenderContext {
  const Surroundings& surroundings;
  const spatial::Panner& panner;
  std::pmr::memory_resource* memory;  ///< for voices
  Timing timing;
};

}  // namespace earshot::propagation
