#pragma once

#include <array>
#include <optional>

#include "containers/aligned.h"
#include "spatial/hrtf/incidence.h"

namespace earshot::spatial {

/// One voice's filters in the `fitted` binaural method, interpolated for one incidence: a direction
/// and its motion. Each ear has an early filter, for about the first millisecond of its response,
/// and a late filter for the rest (see EarFilter). The arrays are in the order early left, early
/// right, late left, late right.
struct BlendedFilters {
  explicit BlendedFilters(std::pmr::memory_resource* memory)
      : taps(CacheLineAllocator<float>{memory}) {}
  std::optional<Incidence> incidence;  ///< what the filters were made for; empty at first
  std::array<int, 4> delays{};         ///< the delay of each filter's first tap, in frames
  std::array<int, 4> counts{};         ///< the number of taps in each filter
  AlignedFloats taps;                  ///< the four filters, each at its dsp::Recipe::offset
};

}  // namespace earshot::spatial
