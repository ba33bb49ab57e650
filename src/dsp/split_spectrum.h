#pragma once

#include <complex>

#include "containers/aligned.h"
#include "simd/vectorized.h"

namespace earshot::dsp {

/// Stores `value_at(i)` for each `i` in [first, end), as its real and its imaginary part, in a
/// vector loop. `value_at` must not read those two arrays.
template <class ValueAt>
void fill_parts(std::size_t first, std::size_t end, double* real, double* imaginary,
                const ValueAt& value_at) {
  simd::vectorized([=] {
#if HWY_COMPILER_GCC_ACTUAL
#pragma GCC ivdep  // GCC gives up if it has to check this many arrays for overlap
#endif
    for (std::size_t i = first; i < end; ++i) {
      const std::complex<double> value = value_at(i);
      real[i] = value.real();
      imaginary[i] = value.imag();
    }
  });
}

/// A spectrum with its real and its imaginary parts in arrays of their own. Loops over those
/// vectorise, which loops over `std::complex` values seldom do.
struct SplitSpectrum {
  AlignedDoubles real;
  AlignedDoubles imaginary;

  explicit SplitSpectrum(std::size_t bins) : real(bins), imaginary(bins) {}

  [[nodiscard]] std::complex<double> operator[](std::size_t bin) const {
    return {real[bin], imaginary[bin]};
  }

  /// Sets each bin to `value_at(bin)`, which must not read this spectrum.
  template <class ValueAt>
  void fill(const ValueAt& value_at) {
    fill_parts(0, real.size(), real.data(), imaginary.data(), value_at);
  }
};

}  // namespace earshot::dsp
