#pragma once

#include <algorithm>

namespace earshot {

/// Estimates how a value that is known once a tick curves between ticks: its second difference.
/// It takes the smaller of the last two, and none where they differ in sign, so that a step or a
/// corner in the value does not overshoot.
template <class Number>
class Bend {
 public:
  /// `rise` is the change over the next whole tick.
  Number next(Number rise) {
    const Number bend = known_ ? rise - rise_ : 0;
    const Number agreed =
        std::min(std::max(bend, std::min<Number>(bend_, 0)), std::max<Number>(bend_, 0));
    rise_ = rise;
    bend_ = bend;
    known_ = true;
    return rise == 0 ? 0 : agreed;
  }

 private:
  Number rise_ = 0;
  Number bend_ = 0;
  bool known_ = false;
};

}  // namespace earshot
