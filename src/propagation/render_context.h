#pragma once

#include <memory_resource>

#include "propagation/surroundings.h"
#include "spatial/panner.h"

namespace earshot::propagation {

/// What a source needs in order to play, besides its own state.
struct RenderContext {
  const Surroundings& surroundings;
  const spatial::Panner& panner;
  std::pmr::memory_resource* memory;  ///< for voices
  bool holding;                       ///< whether changes are held back
};

}  // namespace earshot::propagation
