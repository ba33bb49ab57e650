#pragma once

#include "dsp/kernels.h"

namespace earshot::dsp {

/// Turns blocks of kMaxRun frames into spectra whose product is that of the blocks' convolution.
///
/// It is a Fourier transform of twice that size, at odd frequencies and about the block's middle,
/// as a product with a matrix. At this size, vectors do that faster than the passes of an FFT.
class TickTransform {
 public:
  TickTransform();

  void forward(const float* block, const Kernels& kernels, TickSpectrum& spectrum) const;

  /// The 2 * kMaxRun frames of a sum of products.
  void inverse(const TickSpectrum& spectrum, const Kernels& kernels, float* frames) const;

 private:
  /// Cosines and sines: for each frame from the middle on, and for each frequency.
  std::vector<TickSpectrum> by_frame_;
  std::vector<TickSpectrum> by_frequency_;
};

}  // namespace earshot::dsp
