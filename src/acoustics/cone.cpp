#include "acoustics/cone.h"

#include <algorithm>

#include "math/portable.h"

namespace earshot::acoustics {

double cone_gain(const Cone& cone, const Vec3& direction, const Vec3& source_to_listener) {
  if (cone.inner_angle >= 360 || direction == Vec3{} || source_to_listener == Vec3{}) return 1;
  // atan2 keeps its precision near 0 and 180 degrees, where acos loses half of it.
  const double aperture = 2 * portable::atan2_degrees(length(cross(direction, source_to_listener)),
                                                      dot(direction, source_to_listener));
  return cone_gain(cone, aperture);
}

double cone_gain(const Cone& cone, double aperture) {
  if (aperture <= cone.inner_angle) return 1;
  if (aperture >= cone.outer_angle) return cone.outer_gain;
  const double outward = (aperture - cone.inner_angle) / (cone.outer_angle - cone.inner_angle);
  return 1 + outward * (cone.outer_gain - 1);
}

ConeRings cone_rings(const Cone& cone) {
  const double inner = std::clamp(cone.inner_angle, 0.0, 360.0);
  const double outer = std::clamp(cone.outer_angle, inner, 360.0);
  // The fraction of the sphere that lies inside a cone with this aperture.
  const auto share_inside = [](double aperture) {
    return (1 - portable::sincos_degrees(aperture / 2).cos) / 2;
  };
  ConeRings rings{{{share_inside(inner), 1}, {1 - share_inside(outer), cone.outer_gain}}};
  const bool has_rings_between = outer > inner;
  if (!has_rings_between) return rings;
  constexpr int kFirstRing = 2;  // after the inside and the outside, which are set above
  constexpr int kRings = std::tuple_size_v<ConeRings> - kFirstRing;
  for (int ring = 0; ring < kRings; ++ring) {
    // The aperture at the fraction `part` of the way across this ring.
    const auto aperture = [&](double part) {
      return inner + (outer - inner) * (ring + part) / kRings;
    };
    const double outward =
        (aperture(0.5) - cone.inner_angle) / (cone.outer_angle - cone.inner_angle);
    rings[kFirstRing + ring] = {share_inside(aperture(1)) - share_inside(aperture(0)),
                                1 + outward * (cone.outer_gain - 1)};
  }
  return rings;
}

double diffuse_cone_gain(const Cone& cone) {
  double power = 0;
  for (const auto [share, gain] : cone_rings(cone)) power += share * gain * gain;
  return std::sqrt(power);
}

}  // namespace earshot::acoustics
