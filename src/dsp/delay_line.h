#pragma once

#include <cstring>

#include "containers/aligned.h"
#include "dsp/kernels.h"

namespace earshot::dsp {

/// Keeps the recent past of a signal in one contiguous piece, for an FIR filter to read. The signal
/// is silent before its first frame. Its size allows for vector code, which works on up to
/// kMaxLanes floats at once, in runs of kMaxRun (64) frames.
class DelayLine {
 public:
  /// `reach` is the most frames that will ever be read before the pointer that `append` returns.
  explicit DelayLine(int reach, std::pmr::memory_resource* memory = std::pmr::new_delete_resource())
      : reach_((reach / kMaxLanes + 1) * kMaxLanes),  // rounded up, to align vectors
        samples_(reach_ + kRoom + kMaxRun, {memory}),
        end_(reach_) {}

  /// Returns where to write the next `count` <= kMaxBatch frames. Vector code may read past them,
  /// as if `count` were rounded up to a multiple of 64.
  float* append(int count) {
    if (end_ + count > reach_ + kRoom) {
      // Move the past to the front. It is copied in pieces, because one long copy compiles to a
      // string instruction that is slow to start.
      for (int i = 0; i < reach_; i += kMaxLanes) {
        std::array<float, kMaxLanes> piece;  // source and destination may overlap
        std::memcpy(piece.data(), &samples_[end_ - reach_ + i], sizeof(piece));
        std::memcpy(&samples_[i], piece.data(), sizeof(piece));
      }
      end_ = reach_;
    }
    end_ += count;
    return samples_.data() + (end_ - count);
  }

 private:
  /// The frames that can be appended before the past has to be moved.
  static constexpr int kRoom = kMaxBatch;

  int reach_;
  AlignedFloats samples_;
  int end_;  ///< the index in `samples_` at which the next frame goes
};

}  // namespace earshot::dsp
