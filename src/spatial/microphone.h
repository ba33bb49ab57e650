#pragma once

#include "math/vec3.h"

namespace earshot::spatial {

/// A virtual microphone with a first-order polar pattern, in the listener's frame.
struct Microphone {
  Vec3 position;
  Vec3 direction{0, 0, -1};  ///< its axis, as a unit vector
  /// `a` in the pattern `a + (1 - a) cos(angle)`: 1 is an omni, 0.5 a cardioid, 0 a figure of
  /// eight.
  double omni_share = 1;

  /// The gain for sound that comes from the direction `from`. That is normally a unit vector; a
  /// shorter one stands for a sound that is less directional.
  [[nodiscard]] double gain_from(const Vec3& from) const {
    return omni_share + (1 - omni_share) * dot(direction, from);
  }
};

}  // namespace earshot::spatial
