#pragma once

#include <vector>

#include "dsp/convolver.h"
#include "mixer/curved_gain.h"
#include "mixer/mixer.h"
#include "propagation/surroundings.h"

namespace earshot::engine {

/// Plays a room's shared tails. A tail is late reverberation, and is played by convolving what the
/// voices have sent to it with its impulse response. Sources share a tail if their gains fall with
/// distance along curves of the same shape.
class TailRack {
 public:
  /// Makes the impulse responses, unless that has been done.
  void prepare(const propagation::Site& site, const mixer::Mixer& mixer);

  [[nodiscard]] bool is_empty() const { return tails_.empty(); }

  /// Plays the frames [from, to), from what the context's voices have just sent to the mixer's send
  /// bus. The listener's gain is applied after the convolution, so that a change of it is heard at
  /// once.
  void render(Frame from, Frame to, mixer::Mixer& mixer,
              const propagation::Surroundings& surroundings);

 private:
  struct TailConvolver {
    dsp::Convolver convolver;
    bool has_sounded = false;
  };

  /// The output's gain over each tick that overlaps [from, to). A tick is 64 frames.
  Series<dsp::Ramp> plan_gain(Frame from, Frame to, const propagation::Surroundings& surroundings);

  std::vector<TailConvolver> tails_;
  mixer::CurvedGain gain_;
  Frame planned_until_ = -1;  ///< the end of the tick that `gain_` is for
  std::vector<float> out_;    ///< one tick of output for each channel
};

}  // namespace earshot::engine
