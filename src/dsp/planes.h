#pragma once

#include <cstddef>

namespace earshot::dsp {

/// A view of planar (not interleaved) audio from some frame on: `planes[channel][frame]`. It does
/// not own the samples.
struct Planes {
  float* first;
  std::ptrdiff_t stride;  ///< floats from one channel to the next

  float* operator[](int channel) const { return first + stride * channel; }
  [[nodiscard]] Planes after(std::ptrdiff_t frames) const { return {first + frames, stride}; }
};

}  // namespace earshot::dsp
