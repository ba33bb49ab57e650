#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>

namespace earshot::cli {

/// Keeps statistics of the load during live play. A block's load is the time that rendering it
/// took, as a percentage of the block's duration. Above 100, rendering is slower than real time.
class LoadMeter {
 public:
  void add(double percent) {
    const auto highest = static_cast<double>(blocks_by_percent_.size() - 1);
    ++blocks_by_percent_[static_cast<std::size_t>(std::min(percent, highest))];
    smoothed_ += (percent - smoothed_) / 20;
  }

  /// An average over about the last 20 blocks.
  [[nodiscard]] double smoothed() const { return smoothed_; }

  /// The lowest whole percentage that 99% of the blocks stayed under.
  [[nodiscard]] std::size_t percentile_99() const {
    std::int64_t allowed_above =
        std::accumulate(blocks_by_percent_.begin(), blocks_by_percent_.end(), std::int64_t{0}) /
        100;
    std::size_t percent = blocks_by_percent_.size();
    // Go down from the highest load for as long as at most 1% of the blocks have been passed.
    while (percent > 1 && (allowed_above -= blocks_by_percent_[percent - 1]) >= 0) --percent;
    return percent;
  }

 private:
  /// How many blocks had each whole percentage of load. The last entry also counts all higher
  /// loads.
  std::array<std::int64_t, 1000> blocks_by_percent_{};
  double smoothed_ = 0;
};

}  // namespace earshot::cli
