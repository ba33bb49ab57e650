#include "dsp/quantize.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace earshot::dsp {

std::int64_t quantize(std::span<const float> samples, int bits, std::int32_t* out, Random* dither) {
  const auto full_scale = static_cast<double>(std::int64_t{1} << (bits - 1));
  std::int64_t clipped = 0;
  for (const float sample : samples) {
    double scaled = sample * full_scale;
    for (int draw = 0; dither != nullptr && draw < 2; ++draw) scaled += dither->between(-0.5, 0.5);
    const double rounded = std::rint(scaled);
    // +1.0 is one step above the largest integer, but is not worth a warning.
    clipped += rounded > full_scale || rounded < -full_scale ? 1 : 0;
    const auto level = static_cast<std::int32_t>(std::clamp(rounded, -full_scale, full_scale - 1));
    *out++ = level << (32 - bits);
  }
  return clipped;
}

float peak_of(std::span<const float> samples) {
  // Magnitudes order as their bits do, and a maximum of integers vectorises.
  std::int32_t peak = 0;
  for (const float sample : samples) {
    peak = std::max(peak, std::bit_cast<std::int32_t>(sample) & 0x7FFFFFFF);
  }
  return std::bit_cast<float>(peak);
}

}  // namespace earshot::dsp
