#pragma once

#include "dsp/planes.h"

namespace earshot::dsp {

/// Keeps all channels within full scale with one gain, and no latency. The gain drops at once to
/// what a sample needs, holds for 25 to 50 ms, and is exactly 1 again within half a second. Until
/// a sample exceeds 1, nothing changes. The output never depends on how `process` is split.
class Limiter {
 public:
  explicit Limiter(int rate);

  /// In place, for any `count`. NaN becomes 0.
  void process(Planes planes, int channels, int count);

 private:
  [[nodiscard]] bool is_at_rest() const { return gain_ == 1; }

  /// Moves the gain on by a frame with this peak.
  void follow(double peak);

  int window_frames_;
  double release_share_;  ///< of the way that is left, a frame
  int frames_in_window_ = 0;
  double allowed_ = 1;         ///< the most gain that this window's frames allow
  double allowed_before_ = 1;  ///< the same for the last window
  double eased_ = 1;           ///< the first of the release's two poles
  double gain_ = 1;
};

}  // namespace earshot::dsp
