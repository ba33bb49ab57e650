#pragma once

#include "math/series.h"

namespace earshot::mixer {

/// Where a voice is heard from, in binaural.
struct Bearing {
  Vec3 direction;  ///< see Panner::place
  Vec3 sweep;      ///< its turn in each glide while that is steady, otherwise zero

  friend bool operator==(const Bearing&, const Bearing&) = default;
};

/// A voice's bearings over a series of glides.
struct Bearings {
  int frames;  ///< of each glide
  Bearing first;
  Vec3Series direction;  ///< at the end of each glide
  Vec3Series sweep;

  [[nodiscard]] Bearing before(int glide) const { return glide == 0 ? first : after(glide - 1); }
  [[nodiscard]] Bearing after(int glide) const { return {direction[glide], sweep[glide]}; }
};

}  // namespace earshot::mixer
