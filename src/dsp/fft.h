#pragma once

#include <complex>
#include <vector>

namespace earshot::dsp {

/// A plain radix-2 transform in doubles, for analysis and filter design. FFT libraries choose their
/// algorithm by the CPU and take their sines from libm, so their bits differ between machines.
class Fft {
 public:
  using Spectrum = std::vector<std::complex<double>>;

  /// `size` is a power of two.
  explicit Fft(std::size_t size);

  [[nodiscard]] std::size_t size() const { return 2 * twiddles_.size(); }

  /// `signal` is padded with zeros, or cut, to the size.
  [[nodiscard]] Spectrum forward(const std::vector<double>& signal) const;

  /// The real part of the inverse.
  [[nodiscard]] std::vector<double> inverse(Spectrum spectrum) const;

 private:
  void transform(Spectrum& values) const;

  Spectrum twiddles_;
};

/// The product, spelled out: the library's may be fused, whatever the compiler's flags.
inline std::complex<double> multiply(std::complex<double> a, std::complex<double> b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

}  // namespace earshot::dsp
