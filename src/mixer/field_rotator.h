#pragma once

#include "mixer/spatialiser.h"
#include "spatial/sound_field.h"

namespace earshot::mixer {

/// Rotates a voice that is an ambisonic sound field into the listener's frame of reference. Each
/// entry of the rotation matrix is a gain, which is ramped over each segment. A segment is the
/// frames up to the next control tick.
class FieldRotator {
 public:
  /// `aims` has the field's axes at a series of instants. The first gives the starting rotation.
  FieldRotator(int channels, const Aims& aims);

  /// Works out the rotation's gain ramps for a stretch of frames, into `workspace`. Call it before
  /// `add`.
  void turn(const Spatialiser::Stretch& stretch, Workspace& workspace);

  /// Adds the contribution of the input channel `in` to the rotated field on the send bus.
  void add(int in, const float* signal, const Spatialiser::Stretch& stretch, Output& output) const;

  /// Freezes the rotation at its value at frame `index` of the current segment, or at the segment's
  /// end if `at_end`.
  void hold(int index, bool at_end) {
    for (CurvedGain& gain : gains_) gain.hold(index, at_end, {1});
  }

 private:
  /// Calls `visit` for each entry of the rotation matrix that can be non-zero, with its index in
  /// `gains_`, its output channel and its input channel.
  template <class Visit>
  void for_each_gain(const Visit& visit) const;
  [[nodiscard]] spatial::FieldRotation rotation_at(const Aims& aims, int instant) const;

  int order_;
  std::array<CurvedGain, Workspace::kFieldGains> gains_;
};

}  // namespace earshot::mixer
