#pragma once

#include <limits>

#include "mixer/segments.h"

namespace earshot::propagation {

/// A ring buffer of one path's emission times, one for each tick of 64 frames. An emission time is
/// when the sound that is heard left the source, in seconds. The buffer covers a whole batch of
/// ticks, because a batch is rendered first, and any of its frames may be observed afterwards.
class EmissionTimes {
 public:
  static constexpr double kUnknown = -std::numeric_limits<double>::infinity();

  /// Notes the emission times `heard[i] - delays[i]` of `count` instants, a tick apart. `heard` has
  /// the time of each instant and `delays` the sound's travel time, both in seconds. The first
  /// instant is at `frame`, which is the end of a tick or a voice's first frame.
  void note(Frame frame, int count, const Series<double>& heard, const Series<double>& delays) {
    first_ = lesser(first_, frame);
    const auto start = static_cast<int>(frame / mixer::kTick % kKept);
    const int before_wrap = lesser(count, kKept - start);
    for (int i = 0; i < before_wrap; ++i) times_[start + i] = heard[i] - delays[i];
    for (int i = before_wrap; i < count; ++i) times_[i - before_wrap] = heard[i] - delays[i];
  }

  /// The emission time that was noted last before `frame`, or kUnknown.
  [[nodiscard]] double before(Frame frame) const {
    return frame > first_ ? times_[(frame - 1) / mixer::kTick % kKept] : kUnknown;
  }

  void clear() { first_ = kNever; }

 private:
  static constexpr int kKept = kMaxInstants + 2;  ///< a batch, its first frame, and the tick before

  Frame first_ = kNever;  ///< the earliest frame noted since `clear`
  std::array<double, kKept> times_{};
};

}  // namespace earshot::propagation
