#pragma once

#include <vector>

#include "acoustics/room.h"

namespace earshot::acoustics {

/// The energy that a closed room's image sources bring, by the length of their paths, in the mean
/// over all places of the source and the listener. It is for each unit of length, against a direct
/// sound of gain 1 at a distance of 1, with no air.
struct ReflectedEnergy {
  /// Goes on until the energy is negligible, or the paths are `longest`.
  ReflectedEnergy(const Room& room, double longest);

  std::vector<double> lengths;  ///< ascending from 0, and further apart as the energy gets smoother
  std::vector<Octaves> early;   ///< of the images up to the room's order
  std::vector<Octaves> late;    ///< of those above it
};

}  // namespace earshot::acoustics
