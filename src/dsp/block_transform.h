#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace earshot::dsp {

/// An in-place transform for fast convolution: the product of two blocks' spectra is the spectrum
/// of the blocks' convolution.
///
/// A real signal of 2n frames is held as n complex numbers, with its second half as their imaginary
/// parts. Those numbers are taken as the coefficients of a polynomial, and the spectrum is its
/// remainders after division by each of the n linear factors of x^n - i. Unlike Fft, this needs no
/// reordering and no extra memory, but its bins are good only for multiplying.
class BlockTransform {
 public:
  /// Prepares for each n that is a power of two from 8 to `largest`.
  explicit BlockTransform(std::size_t largest);

  /// `values` has n real parts, and then n imaginary parts.
  void forward(std::span<double> values) const;
  /// Turns a spectrum back into its signal, multiplied by n.
  void inverse(std::span<double> values) const;

 private:
  /// The factors form a binary tree, in which factor 1 is x^n - i. Factor k has the form x^(2h) -
  /// r^2, and splits into the factors 2k and 2k + 1, which are x^h - r and x^h + r. These vectors
  /// have the r of each factor.
  std::vector<double> root_real_;
  std::vector<double> root_imaginary_;
};

}  // namespace earshot::dsp
