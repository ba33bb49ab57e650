#pragma once

#include <cstring>

#include "dsp/kernels.h"

namespace earshot::dsp {

/// The recent past of a signal, for a filter to read. Before its start it is silent.
class DelayLine {
 public:
  /// `reach` is the most frames that will ever be read behind the newest run.
  explicit DelayLine(int reach, std::pmr::memory_resource* memory = std::pmr::new_delete_resource())
      : reach_((reach / kMaxLanes + 1) * kMaxLanes),  // so that whole ticks are aligned
        samples_(reach_ + kRoom + kMaxRun, {memory}),
        end_(reach_) {}

  /// Where to write the next `count` <= kMaxBatch frames. Their last run may be read in full.
  float* append(int count) {
    if (end_ + count > reach_ + kRoom) {
      // In pieces, as one long copy becomes a string instruction that is slow to start.
      for (int i = 0; i < reach_; i += kMaxLanes) {
        std::array<float, kMaxLanes> piece;  // its two places may overlap
        std::memcpy(piece.data(), &samples_[end_ - reach_ + i], sizeof(piece));
        std::memcpy(&samples_[i], piece.data(), sizeof(piece));
      }
      end_ = reach_;
    }
    end_ += count;
    return samples_.data() + (end_ - count);
  }

 private:
  static constexpr int kRoom = kMaxBatch;

  int reach_;
  AlignedFloats samples_;
  int end_;
};

}  // namespace earshot::dsp
