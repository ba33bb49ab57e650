#pragma once

#include <limits>

#include "mixer/segments.h"

namespace earshot::propagation {

/// When the sound that one path's voice played at its last few ticks left the source, in seconds.
/// It reaches back over a whole batch, as a trace looks at a batch after it is played.
class EmissionTimes {
 public:
  static constexpr double kUnknown = -std::numeric_limits<double>::infinity();

  /// `frame` is a tick, or the voice's first frame.
  void note(Frame frame, double emitted) {
    first_ = lesser(first_, frame);
    times_[frame / mixer::kTick % kKept] = emitted;
  }

  /// The last time that was noted before `frame`.
  [[nodiscard]] double before(Frame frame) const {
    return frame > first_ ? times_[(frame - 1) / mixer::kTick % kKept] : kUnknown;
  }

  void clear() { first_ = kNever; }

 private:
  static constexpr int kKept = kMaxInstants + 2;  ///< a batch, its first frame, and the tick before

  Frame first_ = kNever;
  std::array<double, kKept> times_{};
};

}  // namespace earshot::propagation
