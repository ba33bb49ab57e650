#include "dsp/quantize.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>

#include "simd/vectorized.h"

namespace earshot::dsp {

std::int64_t quantize(std::span<const float> samples, int bits, std::int32_t* out, Random* dither) {
  const auto full_scale = static_cast<double>(std::int64_t{1} << (bits - 1));
  std::int64_t clipped = 0;
  for (const float sample : samples) {
    double scaled = sample * full_scale;
    if (dither != nullptr) {
      // The sum of two uniform draws has a triangular distribution.
      for (int draw = 0; draw < 2; ++draw) scaled += dither->between(-0.5, 0.5);
    }
    const double rounded = std::rint(scaled);
    // +1.0 is one step above the largest integer, but is not worth a warning.
    clipped += rounded > full_scale || rounded < -full_scale ? 1 : 0;
    const auto level = static_cast<std::int32_t>(std::clamp(rounded, -full_scale, full_scale - 1));
    *out++ = level << (32 - bits);
  }
  return clipped;
}

void encode(std::span<const float> samples, int bits, bool is_signed, void* out) {
  std::array<std::int32_t, 256> levels{};
  const std::size_t bytes = bits / 8;
  for (std::size_t done = 0; done < samples.size(); done += levels.size()) {
    const auto part = samples.subspan(done, std::min(levels.size(), samples.size() - done));
    quantize(part, bits, levels.data());
    for (std::size_t i = 0; i < part.size(); ++i) {
      // Flipping the top bit turns a signed integer into an unsigned one with its zero in the
      // middle.
      const std::uint32_t level =
          (static_cast<std::uint32_t>(levels[i]) ^ (is_signed ? 0 : 0x80000000)) >> (32 - bits);
      std::memcpy(static_cast<char*>(out) + (done + i) * bytes, &level, bytes);  // little-endian
    }
  }
}

float peak_of(std::span<const float> samples) {
  // Without their sign bit, floats sort in the same order as their bits do as integers. The
  // compiler vectorises a maximum of integers, but not one of floats.
  return std::bit_cast<float>(simd::vectorized([samples] {
    std::int32_t peak = 0;
    for (const float sample : samples)
      peak = std::max(peak, std::bit_cast<std::int32_t>(sample) & 0x7FFFFFFF);
    return peak;
  }));
}

}  // namespace earshot::dsp
