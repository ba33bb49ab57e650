#pragma once

#include <functional>
#include <mutex>
#include <span>
#include <vector>

#include "dsp/fft.h"

namespace earshot::dsp {

/// Minimum-phase FIR filters for absorption by a medium such as air, for any distance. They follow
/// the medium's loss at each frequency down to 60 dB, and level off near 100 dB. Filters are
/// designed at fixed distances, called nodes, when first needed, and interpolated between them.
/// Thread-safe.
class LossFilters {
 public:
  /// `nepers_a_meter` gives the medium's loss of amplitude at a frequency. One neper is 8.69 dB.
  LossFilters(int rate, const std::function<double(double hertz)>& nepers_a_meter);

  [[nodiscard]] int most_taps() const { return most_taps_; }

  /// Writes the taps for a distance, and returns their count, which is at most `most_taps()`. The
  /// taps change smoothly with distance.
  int make(double meters, float* taps) const;

 private:
  /// Node 0 is at no distance and node 1 at kNearest metres. From there, each of kDoublings
  /// doublings of the distance has 2^kNodeBits nodes.
  static constexpr int kNodeBits = 4;
  static constexpr int kDoublings = 20;
  static constexpr double kNearest = 0.25;

  struct Node {
    std::once_flag designed;
    std::vector<float> taps;
  };

  [[nodiscard]] const std::vector<float>& taps_of(std::int64_t node) const;
  [[nodiscard]] std::vector<float> design(double meters) const;
  /// Whether the taps match the wanted loss at every checked bin.
  [[nodiscard]] bool follows(std::span<const float> taps, double meters) const;

  int most_taps_;
  Fft fft_;
  std::vector<double> losses_;        ///< for each bin, in nepers a metre
  std::vector<std::size_t> checked_;  ///< the bins at which a design is checked
  mutable std::vector<Node> nodes_;
};

}  // namespace earshot::dsp
