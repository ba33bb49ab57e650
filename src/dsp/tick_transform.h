#pragma once

#include "dsp/kernels.h"

namespace earshot::dsp {

/// A transform for fast convolution in blocks of one tick (kMaxRun, or 64, frames): the product of
/// two blocks' spectra is the spectrum of their convolution.
///
/// It is a Fourier transform of twice the block's size, at odd frequencies and with its origin in
/// the middle of the block. It is computed as a product with a matrix, which at this size is faster
/// in vector code than the passes of an FFT.
class TickTransform {
 public:
  TickTransform();

  void forward(const float* block, const Kernels& kernels, TickSpectrum& spectrum) const;

  /// Turns a product of spectra, or a sum of such products, into 2 * kMaxRun frames.
  void inverse(const TickSpectrum& spectrum, const Kernels& kernels, float* frames) const;

 private:
  /// The matrices of cosines and sines. The forward matrix has a row for each frame from the middle
  /// of the block on, and the inverse matrix has a row for each frequency.
  std::vector<TickSpectrum> by_frame_;
  std::vector<TickSpectrum> by_frequency_;
};

}  // namespace earshot::dsp
