#pragma once

#include <cmath>

#include "math/portable.h"

namespace earshot::effects {

/// The phase of a wave, in turns from 0 up to 1. It never jumps, whatever its frequency does.
class Oscillator {
 public:
  /// `turns` is under 1.
  void set_step(double turns) { step_ = turns; }
  [[nodiscard]] double step() const { return step_; }

  /// The phase of this frame.
  double next() {
    const double phase = phase_;
    phase_ += step_;
    if (phase_ >= 1) phase_ -= 1;
    return phase;
  }

 private:
  double phase_ = 0;
  double step_ = 0;
};

inline double sine_wave(double turns) { return portable::sincos_turns(turns).sin; }

/// It has the sine's peaks and zeros.
inline double triangle_wave(double turns) {
  const double from_peak = turns - 0.25;
  return 1 - 4 * std::abs(from_peak - portable::nearest_whole(from_peak));
}

}  // namespace earshot::effects
