#pragma once

#include <cstdint>
#include <span>

#include "math/random.h"

namespace earshot::dsp {

/// Rounds samples to the nearest `bits`-bit integer (ties to even) and saturates them. Samples are
/// multiplied by 2^(bits-1). Integers are divided by the same number when a file is read, so
/// reading and then writing changes nothing. The results fill the top bits of `out`. Returns the
/// count of samples that were saturated, apart from those that round to exactly +1.0. With
/// `dither`, triangular noise of up to one step either way is added first.
std::int64_t quantize(std::span<const float> samples, int bits, std::int32_t* out,
                      Random* dither = nullptr);

/// Writes floats as integers of 8 to 32 bits, packed, rounded to nearest and saturated.
void encode(std::span<const float> samples, int bits, bool is_signed, void* out);

/// The largest magnitude among the samples.
float peak_of(std::span<const float> samples);

}  // namespace earshot::dsp
