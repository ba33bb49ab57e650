#pragma once

#include <array>
#include <complex>
#include <cstdint>
#include <span>
#include <vector>

#include "dsp/split_spectrum.h"

namespace earshot::dsp {

/// A radix-2 fast Fourier transform of real signals, in doubles, for analysis and filter design. It
/// stands in for an FFT library, because those choose their algorithm by the CPU and take their
/// sines from the C library, so their results differ between machines in the last bits.
class Fft {
 public:
  /// The bins from 0 to half the size.
  using Spectrum = std::vector<std::complex<double>>;

  /// The working memory of one transform.
  struct Scratch {
    AlignedDoubles values;

    explicit Scratch(const Fft& fft) : values(2 * fft.size()) {}
  };

  /// `size` is a power of two, and 2 or more.
  explicit Fft(std::size_t size);

  [[nodiscard]] std::size_t size() const { return twiddles_.real.size(); }
  [[nodiscard]] std::size_t bins() const { return size() / 2 + 1; }

  /// `signal` is padded with zeros, or cut, to the size.
  [[nodiscard]] Spectrum forward(const std::vector<double>& signal) const;

  /// Undoes `forward`, which does not scale, so this divides by the size.
  [[nodiscard]] std::vector<double> inverse(const Spectrum& spectrum) const;

  /// The same two transforms, into memory that has the right size already. They allocate nothing.
  void forward(std::span<const double> signal, SplitSpectrum& spectrum, Scratch& scratch) const;
  void inverse(const SplitSpectrum& spectrum, std::span<double> signal, Scratch& scratch) const;

  /// The complex factor by which a delay of whole frames multiplies a bin. The argument is the
  /// bin's index times the delay.
  [[nodiscard]] std::complex<double> delay_factor(std::size_t bin_times_frames) const {
    return twiddles_[bin_times_frames & (size() - 1)];
  }

 private:
  /// A complex transform of half the size, from `in`, which it overwrites, to `out`. Each of the
  /// two is the address of the real parts, and that of the imaginary parts.
  void transform(std::array<double*, 2> in, std::array<double*, 2> out) const;

  SplitSpectrum twiddles_;               ///< exp(-2 pi i k / size) at each index k
  std::vector<std::uint32_t> reversed_;  ///< each index with its bits in reverse
  /// The twiddle factors of each stage. Those that join halves of length h start at index h.
  SplitSpectrum stages_;
};

/// The spectrum of the signal after a circular delay of `frames`, which may be fractional. The last
/// bin is set to 0, since a real signal cannot have its phase turned at half the sample rate.
Fft::Spectrum delayed(Fft::Spectrum spectrum, double frames);

/// The complex product. The standard library's may use fused multiply-adds, whatever the compiler's
/// flags, and so give other bits.
inline std::complex<double> multiply(std::complex<double> a, std::complex<double> b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

/// The squared magnitude.
inline double power_of(std::complex<double> value) {
  return value.real() * value.real() + value.imag() * value.imag();
}

}  // namespace earshot::dsp
