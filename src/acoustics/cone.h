#pragma once

#include "math/vec3.h"

namespace earshot::acoustics {

struct Cone {
  double inner_angle;  ///< full aperture, in degrees
  double outer_angle;  ///< full aperture, in degrees
  double outer_gain;
};

/// Gain of a source that faces `direction` (OpenAL 1.1, 4.3.2), linear in angle between the two
/// cones. It is 1 if either vector is zero. Neither needs to have length 1.
double cone_gain(const Cone& cone, const Vec3& direction, const Vec3& source_to_listener);

/// The root of the mean square of that gain over all directions, which is what fills a room.
double diffuse_cone_gain(const Cone& cone);

}  // namespace earshot::acoustics
