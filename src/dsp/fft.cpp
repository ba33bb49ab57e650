#include "dsp/fft.h"

#include <algorithm>
#include <bit>

#include "math/portable.h"
#include "simd/vectorized.h"

namespace earshot::dsp {
namespace {

/// `count` butterflies between `low` and `high`, in place. `turn` gives each one's twiddle factor.
template <class Turn>
EARSHOT_VECTOR_INLINE inline void butterflies(std::size_t count, const Turn& turn,
                                              double* __restrict low_real,
                                              double* __restrict low_imaginary,
                                              double* __restrict high_real,
                                              double* __restrict high_imaginary) {
  for (std::size_t i = 0; i < count; ++i) {
    const std::complex<double> turned = multiply({high_real[i], high_imaginary[i]}, turn(i));
    high_real[i] = low_real[i] - turned.real();
    high_imaginary[i] = low_imaginary[i] - turned.imag();
    low_real[i] += turned.real();
    low_imaginary[i] += turned.imag();
  }
}

}  // namespace

Fft::Fft(std::size_t size) : twiddles_(size), reversed_(size / 2), stages_(size / 2) {
  twiddles_.fill([size](std::size_t i) {
    const auto [sin, cos] = portable::sincos_turns(static_cast<int>(i) / static_cast<double>(size));
    return std::complex(cos, -sin);
  });
  for (std::size_t i = 1; i < size / 2; ++i) {
    reversed_[i] = reversed_[i / 2] / 2 + (i % 2) * (size / 4);
    const std::size_t half = std::bit_floor(i);
    stages_.real[i] = twiddles_.real[(i - half) * (size / 2 / half)];
    stages_.imaginary[i] = twiddles_.imaginary[(i - half) * (size / 2 / half)];
  }
}

// The textbook puts the values in bit-reversed order, and then joins halves of length 1, 2, 4 and
// so on. The loops of its first stages are too short for vectors. So those stages run before the
// reordering, when the same butterflies lie in long runs that share one twiddle factor.
void Fft::transform(std::array<double*, 2> in, std::array<double*, 2> out) const {
  simd::vectorized([&] {
    const std::size_t count = size() / 2;
    std::size_t half = 1;
    for (; 2 * half * half <= count; half *= 2) {
      const std::size_t run = count / half / 2;
      for (std::size_t low = 0; low < count; low += 2 * run) {
        const std::complex<double> turn = stages_[half + reversed_[low]];
        butterflies(
            run, [turn](std::size_t /*i*/) { return turn; }, in[0] + low, in[1] + low,
            in[0] + low + run, in[1] + low + run);
      }
    }
    for (std::size_t i = 0; i < count; ++i) {
      out[0][i] = in[0][reversed_[i]];
      out[1][i] = in[1][reversed_[i]];
    }
    for (; half < count; half *= 2) {
      for (std::size_t low = 0; low < count; low += 2 * half) {
        butterflies(
            half, [&](std::size_t i) { return stages_[half + i]; }, out[0] + low, out[1] + low,
            out[0] + low + half, out[1] + low + half);
      }
    }
  });
}

// In both directions, the real signal is packed into a complex signal of half the size: the even
// frames are its real parts, and the odd frames its imaginary parts. A bin of that signal's
// spectrum and its mirror image together give the spectra of the even and of the odd frames.

void Fft::forward(std::span<const double> signal, SplitSpectrum& spectrum, Scratch& scratch) const {
  const std::size_t half = size() / 2;
  double* const evens = scratch.values.data();
  double* const odds = evens + half;
  double* const real = odds + half;
  double* const imaginary = real + half;
  const std::size_t pairs = std::min(signal.size() / 2, half);
  fill_parts(0, pairs, evens, odds,
             [=](std::size_t i) { return std::complex(signal[2 * i], signal[2 * i + 1]); });
  std::fill(evens + pairs, evens + half, 0);
  std::fill(odds + pairs, odds + half, 0);
  if (pairs < half && signal.size() % 2 != 0) evens[pairs] = signal.back();
  transform({evens, odds}, {real, imaginary});
  spectrum.real[0] = real[0] + imaginary[0];
  spectrum.real[half] = real[0] - imaginary[0];
  spectrum.imaginary[0] = spectrum.imaginary[half] = 0;
  fill_parts(1, half, spectrum.real.data(), spectrum.imaginary.data(), [&](std::size_t bin) {
    const std::size_t mirror = half - bin;
    const std::complex even(real[bin] + real[mirror], imaginary[bin] - imaginary[mirror]);
    const std::complex odd(imaginary[bin] + imaginary[mirror], real[mirror] - real[bin]);
    return (even + multiply(odd, twiddles_[bin])) * 0.5;
  });
}

void Fft::inverse(const SplitSpectrum& spectrum, std::span<double> signal, Scratch& scratch) const {
  const std::size_t half = size() / 2;
  double* const evens = scratch.values.data();
  double* const odds = evens + half;
  double* const real = odds + half;
  double* const imaginary = real + half;
  fill_parts(0, half, real, imaginary, [&](std::size_t bin) {
    const std::complex<double> mirror = std::conj(spectrum[half - bin]);
    const std::complex<double> even = spectrum[bin] + mirror;
    const std::complex<double> odd = multiply(spectrum[bin] - mirror, std::conj(twiddles_[bin]));
    return std::complex(even.real() - odd.imag(), even.imag() + odd.real());
  });
  // Swapping real and imaginary parts inverts the transform.
  transform({imaginary, real}, {odds, evens});
  const double scale = 1 / static_cast<double>(size());
  simd::vectorized([=] {
    for (std::size_t i = 0; i < half; ++i) {
      signal[2 * i] = evens[i] * scale;
      signal[2 * i + 1] = odds[i] * scale;
    }
  });
}

Fft::Spectrum Fft::forward(const std::vector<double>& signal) const {
  SplitSpectrum split(bins());
  Scratch scratch(*this);
  forward(signal, split, scratch);
  Spectrum spectrum(bins());
  for (std::size_t bin = 0; bin < spectrum.size(); ++bin) spectrum[bin] = split[bin];
  return spectrum;
}

std::vector<double> Fft::inverse(const Spectrum& spectrum) const {
  SplitSpectrum split(bins());
  Scratch scratch(*this);
  split.fill([&](std::size_t bin) { return spectrum[bin]; });
  std::vector<double> signal(size());
  inverse(split, signal, scratch);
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
