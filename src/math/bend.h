#pragma once

#include "math/series.h"

namespace earshot {

/// Estimates the curvature of a value, so that the value can be interpolated with parabolas. The
/// value is known only once a tick, which is 64 frames. A second difference is how much its change
/// over a tick differs from its change over the tick before. The estimate is the smaller of the
/// last two second differences, or 0 where they differ in sign, so that a step or a corner in the
/// value does not overshoot.
template <class Number>
class Bend {
 public:
  /// Takes the value's change over each of the next `count` whole ticks in `rises`, and writes the
  /// curvature of each of those ticks to `bends`.
  void next(const Series<Number>& rises, int count, Series<Number>& bends) {
    std::array<Number, kMaxInstants + 1> differences;
    differences[0] = difference_;
    differences[1] = known_ ? rises[0] - rise_ : 0;
    for (int i = 1; i < count; ++i) differences[i + 1] = rises[i] - rises[i - 1];
    for (int i = 0; i < count; ++i) {
      // Clamping the newer difference between 0 and the older gives the smaller, or 0 if their
      // signs differ.
      const Number agreed = bounded(differences[i + 1], lesser<Number>(differences[i], 0),
                                    greater<Number>(differences[i], 0));
      // A value that does not change over a tick stays flat within it.
      bends[i] = rises[i] == 0 ? 0 : agreed;
    }
    rise_ = rises[count - 1];
    difference_ = differences[count];
    known_ = true;
  }

 private:
  /// The change and the second difference of the last tick, once `known_`.
  Number rise_ = 0;
  Number difference_ = 0;
  bool known_ = false;
};

}  // namespace earshot
