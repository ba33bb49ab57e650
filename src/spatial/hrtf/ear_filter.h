#pragma once

#include <array>
#include <vector>

#include "dsp/kernels.h"

namespace earshot::spatial {

/// One ear's head-related response for one direction, in a form that is cheap to run and to
/// interpolate. The part that all directions share has been divided out (see EarDesigner).
///
/// `early` is about the first millisecond, which holds the fine detail from the pinna, with a tap
/// for every frame. Its onset is removed and kept as `delay`, so that neighbouring directions blend
/// without comb filtering. `late` is the later, low-frequency part from the head and torso. It has
/// a tap only every few frames, and a shared low-pass filter interpolates between them.
struct EarFilter {
  double delay = 0;  ///< in frames; not negative
  std::vector<float> early;
  std::vector<float> late;
};

/// A fractional delay filter, which applies the part of EarFilter::delay that is less than a frame.
class FractionalShift {
 public:
  /// The taps for a delay of `dsp::kDelayLatency + fraction` frames, with `fraction` in [0, 1).
  [[nodiscard]] dsp::ShiftTaps taps(double fraction) const {
    return filter_.weights_at<dsp::kDelayTaps>(fraction);
  }

 private:
  static constexpr int kPhaseBits = 6;

  /// Each pair is the top of a band, as a fraction of the sample rate, and the weight of an error
  /// in that band. Low frequencies weigh far more, because an error there would vary with the
  /// fraction, and so modulate a moving tone.
  dsp::SincFilter filter_ = dsp::delay_filter(kPhaseBits, {{0.05, 1e7}, {0.38, 1}, {0.5, 0.003}});
};

}  // namespace earshot::spatial
