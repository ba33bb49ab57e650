#pragma once

#include <cstring>

#include "dsp/kernels.h"

namespace earshot::mixer {

/// The recent past of a signal, for a filter to read. Before its start it is silent.
class DelayLine {
 public:
  /// `reach` is the most frames that will ever be read behind the newest run.
  explicit DelayLine(int reach)
      : reach_((reach / dsp::kMaxLanes + 1) * dsp::kMaxLanes),  // so that whole ticks are aligned
        samples_(reach_ + kRoom + dsp::kMaxRun),
        end_(reach_) {}

  /// Where to write the next `count` <= dsp::kMaxBatch frames. Their last run may be read in full.
  float* append(int count) {
    if (end_ + count > reach_ + kRoom) {
      // In pieces, as one long copy becomes a string instruction that is slow to start.
      for (int i = 0; i < reach_; i += dsp::kMaxLanes)
        std::memcpy(&samples_[i], &samples_[end_ - reach_ + i], sizeof(float) * dsp::kMaxLanes);
      end_ = reach_;
    }
    end_ += count;
    return samples_.data() + (end_ - count);
  }

 private:
  static constexpr int kRoom = dsp::kMaxBatch;

  int reach_;
  AlignedFloats samples_;
  int end_;
};

}  // namespace earshot::mixer
