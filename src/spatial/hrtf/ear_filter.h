#pragma once

#include <array>
#include <vector>

#include "dsp/kernels.h"

namespace earshot::spatial {

/// One ear's response to one direction, in the form that is cheap to run and to blend. What all
/// directions share has been taken out of it.
///
/// The first millisecond, which has the pinna's detail, is `early`: a tap for each frame, with its
/// onset taken out as `delay` so that neighbours blend without comb filtering. The torso's and
/// head's later, lower part is `late`: a tap every few frames, which a shared low-pass filter fills
/// in.
struct EarFilter {
  double delay = 0;  ///< frames, not negative
  std::vector<float> early;
  std::vector<float> late;
};

/// Delays `early` by a fraction of a frame.
class FractionalShift {
 public:
  /// The taps for a delay of `dsp::kDelayLatency + fraction` frames, with `fraction` in [0, 1).
  [[nodiscard]] dsp::ShiftTaps taps(double fraction) const {
    return filter_.weights_at<dsp::kDelayTaps>(fraction);
  }

 private:
  static constexpr int kPhaseBits = 6;

  /// Low frequencies count far more: an error there would follow the fraction and modulate a moving
  /// tone.
  dsp::SincFilter filter_ = dsp::delay_filter(kPhaseBits, {{0.05, 1e7}, {0.38, 1}, {0.5, 0.003}});
};

}  // namespace earshot::spatial
