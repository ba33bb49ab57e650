#pragma once

#include "dsp/kernels.h"

namespace earshot::mixer {

/// A gain that goes in a straight line over each segment.
struct LinearGain {
  LinearGain() : LinearGain(0) {}
  explicit LinearGain(float gain) : ramp{gain}, end(gain) {}

  /// Begins the next segment.
  void aim(float gain, int frames) {
    ramp = {end, (gain - end) / static_cast<float>(frames)};
    end = gain;
  }

  /// As Placement::hold.
  void hold(int index, bool at_end, const dsp::Ramp& fade) {
    ramp = fade.times(at_end ? end : ramp.at(index));
  }

  dsp::Ramp ramp;
  float end;
};

}  // namespace earshot::mixer
