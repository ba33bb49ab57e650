#pragma once

#include <array>

#include "math/vec3.h"

namespace earshot::acoustics {

/// The directivity of a source: full gain inside the inner cone, and `outer_gain` outside the
/// outer.
struct Cone {
  double inner_angle;  ///< full aperture, in degrees
  double outer_angle;  ///< full aperture, in degrees
  double outer_gain;
};

/// The gain towards the listener of a source that faces `direction` (OpenAL 1.1, 4.3.2). Between
/// the inner and outer cones it is linear in the angle. It is 1 if either vector is zero. The
/// vectors need not be normalised.
double cone_gain(const Cone& cone, const Vec3& direction, const Vec3& source_to_listener);

/// The gain in a direction that lies on the edge of a cone with this full aperture, in degrees.
double cone_gain(const Cone& cone, double aperture);

/// A ring of directions around a cone's axis, over which the gain is taken as constant.
struct ConeRing {
  double share;  ///< the fraction of the sphere that the ring covers
  double gain;
};

/// The whole sphere, divided for integration: first the inside of the inner cone, then the outside
/// of the outer cone, then 16 rings between the cones.
using ConeRings = std::array<ConeRing, 18>;

ConeRings cone_rings(const Cone& cone);

/// The RMS of the cone's gain over all directions. A room's diffuse field gathers sound from every
/// direction, so this is the gain with which the source excites it.
double diffuse_cone_gain(const Cone& cone);

}  // namespace earshot::acoustics
