#pragma once

#include <span>
#include <vector>

#include "propagation/observation.h"
#include "propagation/surroundings.h"

namespace earshot::engine {

/// A request to record what is heard of one source at some frames of a render. The results become
/// rows of a trace: the table of each source's position, gains and delay over time.
struct Watch {
  std::span<const Frame> frames;       ///< ascending
  const propagation::Poses& listener;  ///< the listener's pose at each of `frames`
  al::SourceName source;
  std::vector<propagation::Observation>& seen;  ///< where the results are appended
};

}  // namespace earshot::engine
