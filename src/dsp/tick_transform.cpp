#include "dsp/tick_transform.h"

#include "simd/vectorized.h"

namespace earshot::dsp {

TickTransform::TickTransform() : by_frame_(kMaxRun / 2), by_frequency_(kMaxRun) {
  for (int bin = 0; bin < kMaxRun; ++bin) {
    const double turns = (bin + 0.5) / (2 * kMaxRun);
    for (int frame = 0; frame < kMaxRun; ++frame) {
      const auto [sin, cos] = portable::sincos_turns(turns * frame);
      by_frequency_[bin].real[frame] = static_cast<float>(cos / kMaxRun);
      by_frequency_[bin].imaginary[frame] = static_cast<float>(sin / kMaxRun);
    }
    for (int frame = 0; frame < kMaxRun / 2; ++frame) {
      const auto [sin, cos] = portable::sincos_turns(turns * (frame + 0.5));
      by_frame_[frame].real[bin] = static_cast<float>(cos);
      by_frame_[frame].imaginary[bin] = static_cast<float>(-sin);
    }
  }
}

void TickTransform::forward(const float* block, const Kernels& kernels,
                            TickSpectrum& spectrum) const {
  simd::vectorized([&] {
    constexpr int kHalf = kMaxRun / 2;
    TickSpectrum parts;  // the block's even part, and its odd part
    for (int i = 0; i < kHalf; ++i) {
      parts.real[i] = block[kHalf + i] + block[kHalf - 1 - i];
      parts.imaginary[i] = block[kHalf + i] - block[kHalf - 1 - i];
    }
    kernels.weigh_rows(by_frame_, parts, spectrum);
  });
}

void TickTransform::inverse(const TickSpectrum& spectrum, const Kernels& kernels,
                            float* frames) const {
  TickSpectrum parts;
  kernels.weigh_rows(by_frequency_, spectrum, parts);
  // `parts` has the result's even part and its odd part, about the frame kMaxRun - 1. The
  // convolution of two blocks is one frame shorter than the two together, so the last frame is 0.
  for (int i = 0; i < kMaxRun; ++i) {
    frames[kMaxRun - 1 - i] = parts.real[i] + parts.imaginary[i];
    frames[kMaxRun - 1 + i] = parts.real[i] - parts.imaginary[i];
  }
  frames[2 * kMaxRun - 1] = 0;
}

}  // namespace earshot::dsp
