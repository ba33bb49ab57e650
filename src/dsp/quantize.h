#pragma once

#include <cstdint>
#include <span>

namespace earshot::dsp {

/// Rounds samples to the nearest `bits`-bit integer (ties to even) and saturates them. Full scale
/// is 2^(bits-1), the inverse of how integers are read, so the round trip is lossless. The results
/// fill the top bits of `out`. Returns the count of samples that were saturated.
std::int64_t quantize(std::span<const float> samples, int bits, std::int32_t* out);

/// The largest magnitude among the samples.
float peak_of(std::span<const float> samples);

}  // namespace earshot::dsp
