#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

namespace earshot::dsp {

inline constexpr int kCacheLineFloats = 16;
/// In output frames: about as many as a resampler makes while memory answers.
inline constexpr int kPrefetchReach = 128;

/// Asks for `count` values from `values[first]` on, which may lie past their end. Many sounds do
/// not fit in the caches, and each is read for too short a time for the processor to see the
/// pattern.
__attribute__((always_inline)) inline void prefetch(const float* values, std::ptrdiff_t first,
                                                    std::ptrdiff_t count) {
  const auto address = reinterpret_cast<std::uintptr_t>(values);
  for (std::ptrdiff_t i = first; i < first + count; i += kCacheLineFloats)
    __builtin_prefetch(std::bit_cast<const void*>(address + i * sizeof(float)));
}

}  // namespace earshot::dsp
