#pragma once

#include <vector>

#include "acoustics/room.h"

namespace earshot::acoustics {

/// The energy that a closed room's image sources (the mirror images of a source in the walls)
/// deliver, as a function of path length, averaged over all positions of source and listener.
/// Values are energies per unit of path length, relative to a direct sound that has gain 1 at
/// distance 1. Air absorption is left out.
struct ReflectedEnergy {
  /// Tabulates up to the path length `longest`, or until the energy is negligible.
  ReflectedEnergy(const Room& room, double longest);

  /// Ascending from 0, in steps that widen as the energy gets smoother.
  std::vector<double> lengths;
  std::vector<Octaves> early;  ///< at each length, from paths of up to Room::order reflections
  std::vector<Octaves> late;   ///< at each length, from paths of more reflections than that
};

}  // namespace earshot::acoustics
