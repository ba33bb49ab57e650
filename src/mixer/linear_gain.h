#pragma once

#include "dsp/kernels.h"

namespace earshot::mixer {

/// A gain that is ramped linearly over each segment of frames. A segment ends at the next control
/// tick, where the mixer updates its gains. Those ticks are 64 frames apart.
struct LinearGain {
  LinearGain() : LinearGain(0) {}
  explicit LinearGain(float gain) : ramp{gain}, end(gain) {}

  /// Begins a segment of `frames` frames that ends at `gain`.
  void aim(float gain, int frames) {
    ramp = {end, (gain - end) / static_cast<float>(frames)};
    end = gain;
  }

  /// Freezes the gain at its value at frame `index` of the segment, or at the segment's end if
  /// `at_end`, and multiplies it by `fade` from there on.
  void hold(int index, bool at_end, const dsp::Ramp& fade) {
    ramp = fade.times(at_end ? end : ramp.at(index));
  }

  dsp::Ramp ramp;
  float end;
};

}  // namespace earshot::mixer
