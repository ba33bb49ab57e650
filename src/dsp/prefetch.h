#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

namespace earshot::dsp {

inline constexpr int kCacheLineFloats = 16;
/// How far ahead to prefetch, in output frames: about as many as a resampler makes while it would
/// wait for main memory.
inline constexpr int kPrefetchReach = 128;

/// Prefetches `count` values from `values[first]` on, which may lie past the end of the array. The
/// sounds of a large scene do not fit in the caches, and each is read too briefly for the processor
/// to see the pattern and prefetch it unasked.
__attribute__((always_inline)) inline void prefetch(const float* values, std::ptrdiff_t first,
                                                    std::ptrdiff_t count) {
  const auto address = reinterpret_cast<std::uintptr_t>(values);
  for (std::ptrdiff_t i = first; i < first + count; i += kCacheLineFloats)
    __builtin_prefetch(std::bit_cast<const void*>(address + i * sizeof(float)));
}

}  // namespace earshot::dsp
