#pragma once

#include <algorithm>

namespace earshot::al {

/// The mean of a smooth value over each tick, from its values at the ticks' ends.
///
/// Averaging the two ends misses by a twelfth of the second difference, which adds up to a phase
/// error at -71 dB in a fly-by. This takes the smaller of the last two second differences, and none
/// when they differ in sign, so that a step in the value does not overshoot.
class TickMean {
 public:
  explicit TickMean(double first_value = 0) : value_(first_value) {}

  /// The mean between the last value and this one.
  double next(double value) {
    const double rise = value - value_;
    const double bend = known_ >= 2 ? rise - rise_ : 0;
    const double agreed = std::clamp(bend, std::min(bend_, 0.0), std::max(bend_, 0.0));
    const double mean = (value_ + value) / 2 - agreed / 12;
    value_ = value;
    rise_ = rise;
    bend_ = bend;
    known_ = std::min(known_ + 1, 2);
    return mean;
  }

 private:
  double value_;
  double rise_ = 0;
  double bend_ = 0;
  int known_ = 0;  ///< ticks seen; the first may be short, so its rise is not used
};

}  // namespace earshot::al
