#include "acoustics/cone.h"

#include "math/portable.h"

namespace earshot::acoustics {

double cone_gain(const Cone& cone, const Vec3& direction, const Vec3& source_to_listener) {
  if (cone.inner_angle >= 360 || direction == Vec3{} || source_to_listener == Vec3{}) return 1;
  // atan2 keeps its precision near 0 and 180 degrees, where acos loses half of it.
  const double aperture = 2 * portable::atan2_degrees(length(cross(direction, source_to_listener)),
                                                      dot(direction, source_to_listener));
  if (aperture <= cone.inner_angle) return 1;
  if (aperture >= cone.outer_angle) return cone.outer_gain;
  const double outward = (aperture - cone.inner_angle) / (cone.outer_angle - cone.inner_angle);
  return 1 + outward * (cone.outer_gain - 1);
}

}  // namespace earshot::acoustics
