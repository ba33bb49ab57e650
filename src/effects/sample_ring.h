#pragma once

#include <bit>
#include <cstddef>
#include <vector>

namespace earshot::effects {

/// A delay line in a ring buffer, written one sample at a time. Delays are in samples, and the
/// newest sample is at a delay of 0.
class SampleRing {
 public:
  /// The ring has 4 samples to spare, for what `between` reads around a delay.
  explicit SampleRing(double longest_delay)
      : samples_(std::bit_ceil(static_cast<std::size_t>(longest_delay) + 4)) {}

  void push(double sample) {
    newest_ = (newest_ + 1) & (samples_.size() - 1);
    samples_[newest_] = static_cast<float>(sample);
  }

  [[nodiscard]] double at(int delay) const {
    return samples_[(newest_ - delay) & (samples_.size() - 1)];
  }

  /// Reads at a fractional delay of 1 or more, by cubic Lagrange interpolation. Its gain is at most
  /// 1 at every frequency, so it is safe inside a feedback loop.
  [[nodiscard]] double between(double delay) const {
    const int whole = static_cast<int>(delay);
    const double t = delay - whole;
    const double outer = (t + 1) * at(whole + 2) - (t - 2) * at(whole - 1);
    const double inner = (t - 1) * at(whole) - t * at(whole + 1);
    return t * (t - 1) * outer * (1.0 / 6) + (t + 1) * (t - 2) * inner * 0.5;
  }

 private:
  std::vector<float> samples_;
  std::size_t newest_ = 0;
};

}  // namespace earshot::effects
