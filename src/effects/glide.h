#pragma once

#include <array>

namespace earshot::effects {

/// A smoothed parameter: a value that ramps linearly to each new target, one step per frame.
class Glide {
 public:
  /// Starts a ramp that reaches `target` in `frames` frames, or jumps there if `frames` is 0. A
  /// ramp to the same target that is already under way continues unchanged.
  void aim(double target, int frames) {
    if (frames > 0 && target == target_) return;
    step_ = frames > 0 ? (target - value()) / frames : 0;
    target_ = target;
    left_ = frames;
  }

  /// Advances by one frame, and returns the new value.
  double next() {
    if (left_ > 0) --left_;
    return value();
  }

  [[nodiscard]] double value() const { return target_ - step_ * left_; }
  [[nodiscard]] double target() const { return target_; }

 private:
  double target_ = 0;
  double step_ = 0;
  int left_ = 0;  ///< frames until the target is reached
};

/// Passes one of `kCount` signals, and crossfades when another is chosen.
template <int kCount>
class Selector {
 public:
  void choose(double index, int frames) {
    for (int i = 0; i < kCount; ++i) shares_[i].aim(i == index ? 1 : 0, frames);
  }

  double next(const std::array<double, kCount>& signals) {
    double sum = 0;
    double shares = 0;
    for (int i = 0; i < kCount; ++i) {
      sum += shares_[i].next() * signals[i];
      shares += shares_[i].value();
    }
    return sum / shares;  // the shares do not sum to 1 after a crossfade is interrupted
  }

 private:
  std::array<Glide, kCount> shares_;
};

}  // namespace earshot::effects
