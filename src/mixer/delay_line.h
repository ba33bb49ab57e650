#pragma once

#include <algorithm>
#include <vector>

#include "dsp/kernels.h"

namespace earshot::mixer {

/// The recent past of a signal, for a filter to read. Before its start it is silent.
class DelayLine {
 public:
  /// `reach` is the most frames that will ever be read behind the newest run.
  explicit DelayLine(int reach)
      : reach_(reach), samples_(reach + kRoom + dsp::kMaxRun), end_(reach) {}

  /// Where to write the next `count` <= dsp::kMaxRun frames. All kMaxRun from there may be read.
  float* append(int count) {
    if (end_ + count > reach_ + kRoom) {
      std::copy_n(samples_.begin() + (end_ - reach_), reach_, samples_.begin());
      end_ = reach_;
    }
    end_ += count;
    return samples_.data() + (end_ - count);
  }

 private:
  static constexpr int kRoom = 8 * dsp::kMaxRun;

  int reach_;
  std::vector<float> samples_;
  int end_;
};

}  // namespace earshot::mixer
