#pragma once

#include "math/vec3.h"

namespace earshot::spatial {

/// A first-order microphone, in the listener's frame.
struct Microphone {
  Vec3 position;
  Vec3 direction{0, 0, -1};  ///< of length 1
  double omni_share = 1;     ///< `a` in `a + (1 - a) cos`

  /// `from` is as Panner::place takes it.
  [[nodiscard]] double gain_from(const Vec3& from) const {
    return omni_share + (1 - omni_share) * dot(direction, from);
  }
};

}  // namespace earshot::spatial
