#pragma once

#include "math/series.h"

namespace earshot::spatial {

/// The direction from which a voice reaches the head, and how fast that direction moves. Binaural
/// methods use the motion to smooth their interpolation. A segment, here, is the span of frames
/// between two updates of the direction.
struct Incidence {
  Vec3 direction;  ///< in the listener's frame; shorter than 1 for a source inside the head
  Vec3 sweep;      ///< the direction's change per segment if the motion is steady, otherwise zero

  friend bool operator==(const Incidence&, const Incidence&) = default;
};

/// A voice's incidences over a series of consecutive segments.
struct Incidences {
  int frames;            ///< the length of each segment
  Incidence earlier;     ///< one segment before `first`
  Incidence first;       ///< at the start of the first segment
  Vec3Series direction;  ///< at the end of each segment
  Vec3Series sweep;      ///< at the end of each segment

  [[nodiscard]] Incidence before(int segment) const {
    return segment == 0 ? first : after(segment - 1);
  }
  [[nodiscard]] Incidence after(int segment) const { return {direction[segment], sweep[segment]}; }
};

/// Follows one voice's direction from segment to segment, to work out its incidences.
class IncidenceTrack {
 public:
  explicit IncidenceTrack(const Vec3& direction) : before_{direction}, after_{direction} {}

  /// Fills in `incidences` for the `count` segments after the current one, which end at
  /// `directions`. The caller sets `incidences.frames`.
  void plan(const Vec3Series& directions, int count, Incidences& incidences);

  /// Makes a planned segment the current one.
  void enter(const Incidences& incidences, int segment) {
    before_ = incidences.before(segment);
    after_ = incidences.after(segment);
  }

  // The incidences at the start and at the end of the current segment.
  [[nodiscard]] const Incidence& before() const { return before_; }
  [[nodiscard]] const Incidence& after() const { return after_; }

 private:
  void find_sweeps(const Vec3Series& directions, int count, Incidences& incidences);

  Incidence before_;
  Incidence after_;
  Vec3 turn_;  ///< the change of direction over the last segment that was planned
};

}  // namespace earshot::spatial
