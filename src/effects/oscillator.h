#pragma once

#include <cmath>

#include "math/portable.h"

namespace earshot::effects {

/// A phase accumulator. The phase is in turns (cycles), in [0, 1), and stays continuous when the
/// frequency changes.
class Oscillator {
 public:
  /// Sets the frequency in turns per frame, which must be under 1.
  void set_step(double turns) { step_ = turns; }
  [[nodiscard]] double step() const { return step_; }

  /// Returns the phase of this frame, and advances to the next.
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

/// A triangle wave with the same peaks and zero crossings as `sine_wave`.
inline double triangle_wave(double turns) {
  const double from_peak = turns - 0.25;
  return 1 - 4 * std::abs(from_peak - portable::nearest_whole(from_peak));
}

}  // namespace earshot::effects
