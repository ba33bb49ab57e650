#pragma once

#include <cstddef>
#include <vector>

namespace earshot::dsp {

/// An in-place transform for fast convolution in floats: the product of two blocks' spectra is the
/// spectrum of the blocks' convolution. It uses the method of BlockTransform, at over twice
/// the speed, and its rounding errors are near -130 dB.
///
/// A signal has `2 * size()` frames. Its spectrum has `size()` real parts and then as many
/// imaginary parts. The bins are in no useful order; see `frequency_of`.
class FloatTransform {
 public:
  static constexpr std::size_t kSmallest = 64;

  /// `size` is a power of two, and at least kSmallest.
  explicit FloatTransform(std::size_t size);

  [[nodiscard]] std::size_t size() const { return size_; }

  void forward(float* values) const;
  /// Turns a spectrum back into its signal, multiplied by `size()`.
  void inverse(float* values) const;

  /// Adds the product of the spectra `a` and `b` to the spectrum `sum`.
  void add_product(const float* a, const float* b, float* sum) const;

  /// A bin's frequency, as a fraction of the sample rate, between -0.5 and 0.5. The bin holds the
  /// signal's Fourier transform at that frequency. Each odd multiple of 1 / (4 * size()) occurs
  /// once, with one sign or the other.
  [[nodiscard]] double frequency_of(std::size_t bin) const;

 private:
  std::size_t size_;
  /// The roots of BlockTransform's tree of factors, for the factors of more than eight bins.
  std::vector<float> root_real_;
  std::vector<float> root_imaginary_;
  /// The roots of the smaller factors, in the order in which `pass_tile` reads them.
  std::vector<float> tile_roots_;
};

}  // namespace earshot::dsp
