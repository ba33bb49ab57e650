#pragma once

#include "math/series.h"

namespace earshot::spatial {

/// Where a voice is heard from, in binaural.
struct Incidence {
  Vec3 direction;  ///< see Panner::place
  Vec3 sweep;      ///< its turn in each segment while that is steady, otherwise zero

  friend bool operator==(const Incidence&, const Incidence&) = default;
};

/// A voice's incidences over a series of segments.
struct Incidences {
  int frames;         ///< of each segment
  Incidence earlier;  ///< a segment before the first
  Incidence first;
  Vec3Series direction;  ///< at the end of each segment
  Vec3Series sweep;

  [[nodiscard]] Incidence before(int segment) const {
    return segment == 0 ? first : after(segment - 1);
  }
  [[nodiscard]] Incidence after(int segment) const { return {direction[segment], sweep[segment]}; }
};

/// Follows one voice from segment to segment.
class IncidenceTrack {
 public:
  explicit IncidenceTrack(const Vec3& direction) : before_{direction}, after_{direction} {}

  /// The incidences of the segments that follow the one entered last, and that end at
  /// `directions`. `incidences.frames` is set.
  void plan(const Vec3Series& directions, int count, Incidences& incidences);

  void enter(const Incidences& incidences, int segment) {
    before_ = incidences.before(segment);
    after_ = incidences.after(segment);
  }

  // At the ends of the segment entered last.
  [[nodiscard]] const Incidence& before() const { return before_; }
  [[nodiscard]] const Incidence& after() const { return after_; }

 private:
  Incidence before_;
  Incidence after_;
  Vec3 turn_;  ///< in the last segment that was planned
};

}  // namespace earshot::spatial
