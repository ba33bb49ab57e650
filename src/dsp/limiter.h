#pragma once

#include "dsp/planes.h"

namespace earshot::dsp {

/// A peak limiter with no look-ahead, which keeps all channels within full scale with one shared
/// gain. The gain drops at once to what a sample needs, holds for 25 to 50 ms, and is exactly 1
/// again within half a second. Until a sample exceeds 1, nothing changes. The output never depends
/// on how the frames are split among calls.
class Limiter {
 public:
  explicit Limiter(int rate);

  /// Limits any number of frames in place. NaN becomes 0.
  void process(Planes planes, int channels, int count);

 private:
  [[nodiscard]] bool is_at_rest() const { return gain_ == 1; }

  /// Updates the gain for one frame, whose largest magnitude in any channel is `peak`.
  void follow(double peak);

  /// The length of a hold window. The gain stays as low as the peaks of the current window and the
  /// previous one need.
  int window_frames_;
  /// The gain recovers through two one-pole smoothers in series. In each frame, each covers this
  /// fraction of its remaining way.
  double release_share_;
  int frames_in_window_ = 0;
  double allowed_ = 1;         ///< the most gain that the current hold window allows
  double allowed_before_ = 1;  ///< the most gain that the previous window allowed
  double eased_ = 1;           ///< the output of the first smoother
  double gain_ = 1;
};

}  // namespace earshot::dsp
