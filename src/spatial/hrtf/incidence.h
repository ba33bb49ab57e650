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
  int frames;  ///< of each segment
  Incidence first;
  Vec3Series direction;  ///< at the end of each segment
  Vec3Series sweep;

  [[nodiscard]] Incidence before(int segment) const {
    return segment == 0 ? first : after(segment - 1);
  }
  [[nodiscard]] Incidence after(int segment) const { return {direction[segment], sweep[segment]}; }
};

}  // namespace earshot::spatial
