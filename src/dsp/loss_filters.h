#pragma once

#include <functional>
#include <mutex>
#include <span>
#include <vector>

#include "dsp/fft.h"

namespace earshot::dsp {

/// The filters of minimum phase for a medium that takes a share of each frequency in each metre.
/// They follow it down to a loss of 60 dB, and level off near 100 dB. Each is designed when first
/// needed. Thread-safe.
class LossFilters {
 public:
  LossFilters(int rate, const std::function<double(double hertz)>& nepers_a_meter);

  [[nodiscard]] int most_taps() const { return most_taps_; }

  /// Writes the taps for a distance, which change smoothly with it. Returns their count.
  int make(double meters, float* taps) const;

 private:
  /// Those that are designed lie this many to each doubling of the distance, after one for no
  /// distance.
  static constexpr int kNodeBits = 4;
  static constexpr int kDoublings = 20;
  static constexpr double kNearest = 0.25;

  struct Node {
    std::once_flag designed;
    std::vector<float> taps;
  };

  [[nodiscard]] const std::vector<float>& taps_of(std::int64_t node) const;
  [[nodiscard]] std::vector<float> design(double meters) const;
  [[nodiscard]] bool follows(std::span<const float> taps, double meters) const;

  int most_taps_;
  Fft fft_;
  std::vector<double> losses_;        ///< of each bin, over a metre
  std::vector<std::size_t> checked_;  ///< bins
  mutable std::vector<Node> nodes_;
};

}  // namespace earshot::dsp
