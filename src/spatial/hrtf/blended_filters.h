#pragma once

#include <array>
#include <optional>

#include "containers/aligned.h"
#include "spatial/hrtf/incidence.h"

namespace earshot::spatial {

/// The filters of both ears at one incidence, in the order of the bus: early left and right, then
/// late.
struct BlendedFilters {
  explicit BlendedFilters(std::pmr::memory_resource* memory)
      : taps(CacheLineAllocator<float>{memory}) {}
  std::optional<Incidence> incidence;  ///< that they were made for
  std::array<int, 4> delays{};         ///< of each one's first tap, in frames
  std::array<int, 4> counts{};
  AlignedFloats taps;  ///< as dsp::Recipe lays them out
};

}  // namespace earshot::spatial
