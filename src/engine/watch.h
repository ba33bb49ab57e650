#pragma once

#include <span>
#include <vector>

#include "propagation/observation.h"
#include "propagation/surroundings.h"

namespace earshot::engine {

/// The frames of a batch at which sources are observed, and where one group's results go.
struct Watch {
  std::span<const Frame> frames;       ///< ascending
  const propagation::Poses& listener;  ///< at those
  al::SourceName source;
  std::vector<propagation::Observation>& seen;
};

}  // namespace earshot::engine
