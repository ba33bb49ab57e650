#include "dsp/fft.h"

#include <algorithm>
#include <bit>

#include "math/portable.h"
#include "simd/vectorized.h"

namespace earshot::dsp {
namespace {

/// The butterflies that join two transforms of length `half` into one, in place. `low` and `high`
/// are the two transforms, and `turn` has the twiddle factors.
void join_halves(std::size_t half, const double* __restrict turn_real,
                 const double* __restrict turn_imaginary, double* __restrict low_real,
                 double* __restrict low_imaginary, double* __restrict high_real,
                 double* __restrict high_imaginary) {
  for (std::size_t i = 0; i < half; ++i) {
    const double real = high_real[i] * turn_real[i] - high_imaginary[i] * turn_imaginary[i];
    const double imaginary = high_real[i] * turn_imaginary[i] + high_imaginary[i] * turn_real[i];
    high_real[i] = low_real[i] - real;
    high_imaginary[i] = low_imaginary[i] - imaginary;
    low_real[i] += real;
    low_imaginary[i] += imaginary;
  }
}

}  // namespace

Fft::Fft(std::size_t size)
    : twiddles_(size), reversed_(size / 2), stage_real_(size / 2), stage_imaginary_(size / 2) {
  for (std::size_t i = 0; i < twiddles_.size(); ++i) {
    const auto [sin, cos] =
        portable::sincos_turns(static_cast<double>(i) / static_cast<double>(size));
    twiddles_[i] = {cos, -sin};
  }
  for (std::size_t i = 1; i < size / 2; ++i) {
    reversed_[i] = reversed_[i / 2] / 2 + (i % 2) * (size / 4);
    const std::size_t half = std::bit_floor(i);
    stage_real_[i] = twiddles_[(i - half) * (size / 2 / half)].real();
    stage_imaginary_[i] = twiddles_[(i - half) * (size / 2 / half)].imag();
  }
}

void Fft::transform(std::vector<double>& real, std::vector<double>& imaginary) const {
  simd::vectorized([&] {
    const std::size_t count = real.size();
    const auto stage = [&](std::size_t half) {
      for (std::size_t block = 0; block < count; block += 2 * half) {
        join_halves(half, &stage_real_[half], &stage_imaginary_[half], &real[block],
                    &imaginary[block], &real[block + half], &imaginary[block + half]);
      }
    };
    // The short stages are written out so that the compiler unrolls them.
    if (count > 1) stage(1);
    if (count > 2) stage(2);
    if (count > 4) stage(4);
    for (std::size_t half = 8; half < count; half *= 2) stage(half);
  });
}

// In both directions, the real signal is packed into a complex signal of half the size: the even
// frames are its real parts, and the odd frames its imaginary parts. A bin of that signal's
// spectrum and its mirror image together give the spectra of the even and of the odd frames.

Fft::Spectrum Fft::forward(const std::vector<double>& signal) const {
  const std::size_t half = size() / 2;
  std::vector<double> real(half);
  std::vector<double> imaginary(half);
  for (std::size_t i = 0; i < std::min(signal.size(), size()); ++i)
    (i % 2 == 0 ? real : imaginary)[reversed_[i / 2]] = signal[i];
  transform(real, imaginary);
  Spectrum spectrum(bins());
  spectrum[0] = real[0] + imaginary[0];
  spectrum[half] = real[0] - imaginary[0];
  for (std::size_t bin = 1; bin < half; ++bin) {
    const std::size_t mirror = half - bin;
    const std::complex even(real[bin] + real[mirror], imaginary[bin] - imaginary[mirror]);
    const std::complex odd(imaginary[bin] + imaginary[mirror], real[mirror] - real[bin]);
    spectrum[bin] = (even + multiply(odd, twiddles_[bin])) * 0.5;
  }
  return spectrum;
}

std::vector<double> Fft::inverse(const Spectrum& spectrum) const {
  const std::size_t half = size() / 2;
  std::vector<double> real(half);
  std::vector<double> imaginary(half);
  for (std::size_t bin = 0; bin < half; ++bin) {
    const std::complex<double> mirror = std::conj(spectrum[half - bin]);
    const std::complex<double> even = spectrum[bin] + mirror;
    const std::complex<double> odd = multiply(spectrum[bin] - mirror, std::conj(twiddles_[bin]));
    real[reversed_[bin]] = even.real() - odd.imag();
    imaginary[reversed_[bin]] = even.imag() + odd.real();
  }
  transform(imaginary, real);  // swapping real and imaginary parts inverts the transform
  std::vector<double> signal(size());
  const double scale = 1 / static_cast<double>(size());
  for (std::size_t i = 0; i < half; ++i) {
    signal[2 * i] = real[i] * scale;
    signal[2 * i + 1] = imaginary[i] * scale;
  }
  return signal;
}

Fft::Spectrum delayed(Fft::Spectrum spectrum, double frames) {
  const std::size_t size = 2 * (spectrum.size() - 1);
  const auto [sin, cos] = portable::sincos_turns(frames / static_cast<double>(size));
  std::complex<double> factor = 1;
  for (std::size_t bin = 1; bin < size / 2; ++bin) {
    factor = multiply(factor, {cos, -sin});
    spectrum[bin] = multiply(spectrum[bin], factor);
  }
  spectrum[size / 2] = 0;
  return spectrum;
}

}  // namespace earshot::dsp
