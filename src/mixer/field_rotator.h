#pragma once

#include "mixer/placement.h"
#include "spatial/sound_field.h"

namespace earshot::mixer {

/// Turns a voice that is a sound field into the listener's frame.
class FieldRotator {
 public:
  /// It starts at the first instant of `aims`.
  FieldRotator(int channels, const Aims& aims);

  /// Comes before the `add` of each channel over a stretch.
  void turn(const Placement::Stretch& stretch, Workspace& workspace);

  /// Adds what the channel `in` gives to the field on the send bus.
  void add(int in, const float* signal, const Placement::Stretch& stretch, Output& output) const;

  /// Keeps the turn of the segment's frame `index` from now on.
  void hold(int index, bool at_end) {
    for (CurvedGain& gain : gains_) gain.hold(index, at_end, {1});
  }

 private:
  /// Calls `visit` with the index in `gains_`, the output and the input of each gain.
  template <class Visit>
  void for_each_gain(const Visit& visit) const;
  [[nodiscard]] spatial::FieldRotation rotation_at(const Aims& aims, int instant) const;

  int order_;
  std::array<CurvedGain, Workspace::kFieldGains> gains_;
};

}  // namespace earshot::mixer
