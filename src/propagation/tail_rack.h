#pragma once

#include <vector>

#include "dsp/convolver.h"
#include "mixer/mixer.h"
#include "propagation/site.h"

namespace earshot::propagation {

/// Plays a room's tails, from what the voices have sent to them.
class TailRack {
 public:
  /// Makes their responses, unless that has been done.
  void prepare(const Site& site, const mixer::Mixer& mixer);

  [[nodiscard]] bool is_empty() const { return tails_.empty(); }

  /// Plays [from, to), from what the mixer's last groups have sent.
  void render(Frame from, Frame to, mixer::Mixer& mixer);

 private:
  struct Tail {
    dsp::Convolver convolver;
    bool has_sounded = false;
  };

  std::vector<Tail> tails_;
  std::vector<float> out_;  ///< a tick of each channel
};

}  // namespace earshot::propagation
