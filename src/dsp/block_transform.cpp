#include "dsp/block_transform.h"

#include "math/portable.h"
#include "simd/vectorized.h"

namespace earshot::dsp {
namespace {

/// One pass of the transform over `factors` remainders of `2 * half` complex numbers each. It
/// splits each remainder in two if `kSplits`, and otherwise joins the two halves again.
template <bool kSplits>
void butterflies(std::size_t factors, std::size_t half, const double* __restrict root_real,
                 const double* __restrict root_imaginary, double* __restrict real,
                 double* __restrict imaginary) {
  for (std::size_t factor = 0; factor < factors; ++factor) {
    const double cos = root_real[factor];
    const double sin = root_imaginary[factor];
    for (std::size_t i = 0; i < half; ++i) {
      const std::size_t low = 2 * half * factor + i;
      const std::size_t high = low + half;
      const double low_real = real[low];
      const double low_imaginary = imaginary[low];
      const double high_real = real[high];
      const double high_imaginary = imaginary[high];
      if constexpr (kSplits) {
        const double turned_real = high_real * cos - high_imaginary * sin;
        const double turned_imaginary = high_real * sin + high_imaginary * cos;
        real[low] = low_real + turned_real;
        real[high] = low_real - turned_real;
        imaginary[low] = low_imaginary + turned_imaginary;
        imaginary[high] = low_imaginary - turned_imaginary;
      } else {
        const double gap_real = low_real - high_real;
        const double gap_imaginary = low_imaginary - high_imaginary;
        real[low] = low_real + high_real;
        real[high] = gap_real * cos + gap_imaginary * sin;
        imaginary[low] = low_imaginary + high_imaginary;
        imaginary[high] = gap_imaginary * cos - gap_real * sin;
      }
    }
  }
}

/// `butterflies` over one level of the tree of factors. The number of a level's first factor equals
/// the count of its factors.
template <bool kSplits>
void butterfly_pass(std::span<double> values, std::size_t half, const double* root_real,
                    const double* root_imaginary) {
  const std::size_t size = values.size() / 2;
  const std::size_t factors = size / (2 * half);
  butterflies<kSplits>(factors, half, root_real + factors, root_imaginary + factors, values.data(),
                       values.data() + size);
}

}  // namespace

BlockTransform::BlockTransform(std::size_t largest)
    : root_real_(largest), root_imaginary_(largest) {
  // The angle of each r, in turns. Factor 1 has r = sqrt(i). The r of an even factor is the square
  // root of its parent's r, and that of an odd factor is the square root of minus its parent's r.
  std::vector<double> turns(largest);
  for (std::size_t k = 1; k < largest; ++k) {
    turns[k] = k == 1 ? 0.125 : turns[k / 2] / 2 + (k % 2 == 0 ? 0 : 0.25);
    const auto [sin, cos] = portable::sincos_turns(turns[k]);
    root_real_[k] = cos;
    root_imaginary_[k] = sin;
  }
}

// The short passes are written out so that the compiler unrolls them.

void BlockTransform::forward(std::span<double> values) const {
  simd::vectorized([&] {
    const auto pass = [&](std::size_t half) {
      butterfly_pass</*kSplits=*/true>(values, half, root_real_.data(), root_imaginary_.data());
    };
    for (std::size_t half = values.size() / 4; half > 4; half /= 2) pass(half);
    pass(4);
    pass(2);
    pass(1);
  });
}

void BlockTransform::inverse(std::span<double> values) const {
  simd::vectorized([&] {
    const auto pass = [&](std::size_t half) {
      butterfly_pass</*kSplits=*/false>(values, half, root_real_.data(), root_imaginary_.data());
    };
    pass(1);
    pass(2);
    pass(4);
    for (std::size_t half = 8; half <= values.size() / 4; half *= 2) pass(half);
  });
}

}  // namespace earshot::dsp
