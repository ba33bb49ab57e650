#pragma once

#include <vector>

#include "dsp/convolver.h"
#include "mixer/curved_gain.h"
#include "mixer/mixer.h"
#include "propagation/surroundings.h"

namespace earshot::engine {

/// Plays a room's tails, from what the voices have sent to them.
class TailRack {
 public:
  /// Makes their responses, unless that has been done.
  void prepare(const propagation::Site& site, const mixer::Mixer& mixer);

  [[nodiscard]] bool is_empty() const { return tails_.empty(); }

  /// Plays [from, to), from what the mixer's last groups have sent. The listener's gain acts on
  /// what comes out, so that it is heard at once.
  void render(Frame from, Frame to, mixer::Mixer& mixer,
              const propagation::Surroundings& surroundings);

 private:
  struct TailConvolver {
    dsp::Convolver convolver;
    bool has_sounded = false;
  };

  /// The output's gain over each tick that overlaps [from, to).
  Series<dsp::Ramp> plan_gain(Frame from, Frame to, const propagation::Surroundings& surroundings);

  std::vector<TailConvolver> tails_;
  mixer::CurvedGain gain_;
  Frame planned_until_ = -1;  ///< the end of the tick that `gain_` is for
  std::vector<float> out_;    ///< a tick of each channel
};

}  // namespace earshot::engine
