#pragma once

#include <array>

namespace earshot::effects {

/// A value that goes to each new target in a straight line.
class Glide {
 public:
  /// With no `frames` it is there at once. Aiming at the same target again changes nothing.
  void aim(double target, int frames) {
    if (frames > 0 && target == target_) return;
    step_ = frames > 0 ? (target - value()) / frames : 0;
    target_ = target;
    left_ = frames;
  }

  /// Moves on by one frame.
  double next() {
    if (left_ > 0) --left_;
    return value();
  }

  [[nodiscard]] double value() const { return target_ - step_ * left_; }
  [[nodiscard]] double target() const { return target_; }

 private:
  double target_ = 0;
  double step_ = 0;
  int left_ = 0;
};

/// Passes one of some signals, and crossfades when another is chosen.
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
    return sum / shares;  // they leave 1 when a fade is interrupted
  }

 private:
  std::array<Glide, kCount> shares_;
};

}  // namespace earshot::effects
