#pragma once

#include <array>
#include <vector>

#include "dsp/kernels.h"

namespace earshot::mixer {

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

/// Shifting `early` by a fraction of a frame takes this many taps.
inline constexpr int kShiftTaps = dsp::ShiftTaps().size();
/// So even with no delay it is this many frames late.
inline constexpr int kShiftLatency = kShiftTaps / 2 - 1;

/// Delays by a fraction of a frame with a short filter, designed by least squares.
class FractionalShift {
 public:
  FractionalShift();

  /// The taps for a delay of `kShiftLatency + fraction` frames, with `fraction` in [0, 1).
  [[nodiscard]] dsp::ShiftTaps taps(double fraction) const {
    const auto phase = static_cast<int>(fraction * kPhases);
    const auto blend = static_cast<float>(fraction * kPhases - phase);
    dsp::ShiftTaps result;
    for (int tap = 0; tap < kShiftTaps; ++tap)
      result[tap] = rows_[phase][tap] + blend * (rows_[phase + 1][tap] - rows_[phase][tap]);
    return result;
  }

 private:
  static constexpr int kPhases = 64;

  std::array<dsp::ShiftTaps, kPhases + 1> rows_{};
};

}  // namespace earshot::mixer
