#pragma once

#include <cstddef>

namespace earshot::dsp {

/// A view of channels that lie one after the other, from one frame on.
struct Planes {
  float* first;
  std::ptrdiff_t stride;  ///< floats from one channel to the next

  float* operator[](int channel) const { return first + stride * channel; }
  [[nodiscard]] Planes after(std::ptrdiff_t frames) const { return {first + frames, stride}; }
};

}  // namespace earshot::dsp
