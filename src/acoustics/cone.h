#pragma once

#include <array>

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

/// Directions that have about one gain.
struct ConeRing {
  double share;  ///< of the sphere
  double gain;
};

/// The whole sphere: inside the inner cone, outside the outer, and rings between the two.
using ConeRings = std::array<ConeRing, 18>;

ConeRings cone_rings(const Cone& cone);

/// The root of the mean square of the gain over all directions, which is what fills a room.
double diffuse_cone_gain(const Cone& cone);

}  // namespace earshot::acoustics
