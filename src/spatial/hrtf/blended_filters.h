#pragma once

#include <array>
#include <optional>

#include "containers/aligned.h"
#include "spatial/hrtf/incidence.h"

namespace earshot::spatial {

/// One voice's filters in the `fitted` binaural method, interpolated for one incidence (see
/// EarFilter). The arrays are in the order of the binaural bus: early left, early right, late left,
/// late right.
struct BlendedFilters {
  explicit BlendedFilters(std::pmr::memory_resource* memory)
      : taps(CacheLineAllocator<float>{memory}) {}
  std::optional<Incidence> incidence;  ///< what the filters were made for; empty at first
  std::array<int, 4> delays{};         ///< of each filter's first tap, in frames
  std::array<int, 4> counts{};         ///< of each filter's taps
  AlignedFloats taps;                  ///< as dsp::Recipe lays them out
};

}  // namespace earshot::spatial
