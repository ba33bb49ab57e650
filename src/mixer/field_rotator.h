#pragma once

#include "mixer/linear_gain.h"
#include "mixer/placement.h"

namespace earshot::mixer {

/// Turns a voice that is a sound field into the listener's frame.
class FieldRotator {
 public:
  explicit FieldRotator(const spatial::FieldRotation& start) {
    for (int out = 0; out < 4; ++out) {
      for (int in = 0; in < 4; ++in) gains_[out][in] = LinearGain(start[out][in]);
    }
  }

  /// Adds what the channel `in` gives to the field on the send bus.
  void add(int in, const float* signal, const Placement::Stretch& stretch, Output& output) {
    const dsp::Planes field = output.sends.at(stretch.from, SendBus::kFieldChannel, 4);
    for (int out = 0; out < 4; ++out) {
      LinearGain& gain = gains_[out][in];
      std::array<dsp::Ramp, dsp::kMaxRuns> ramps;
      for (int run = 0; run * dsp::kMaxRun < stretch.count; ++run) {
        if (stretch.plan != nullptr) {
          const Segments& segments = *stretch.plan->segments;
          gain.aim(segments.aims.rotation[stretch.first + run][out][in], segments.frames);
        }
        ramps[run] = gain.ramp;
      }
      output.workspace.kernels.add_scaled(signal, ramps.data(), stretch.index, stretch.count,
                                          field[out]);
    }
  }

  /// Keeps the turn of the segment's frame `index` from now on.
  void hold(int index, bool at_end) {
    for (auto& row : gains_) {
      for (LinearGain& gain : row) gain.hold(index, at_end, {1});
    }
  }

 private:
  std::array<std::array<LinearGain, 4>, 4> gains_;
};

}  // namespace earshot::mixer
