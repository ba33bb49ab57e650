#pragma once

#include <array>
#include <optional>

#include "math/aligned.h"
#include "mixer/bearing.h"

namespace earshot::mixer {

/// The filters of both ears at one bearing, in the order of the bus: early left and right, then
/// late.
struct BearingFilters {
  std::optional<Bearing> bearing;  ///< that they were made for
  std::array<int, 4> delays{};     ///< of each one's first tap, in frames
  std::array<int, 4> counts{};
  AlignedFloats taps;  ///< as dsp::Recipe lays them out
};

}  // namespace earshot::mixer
