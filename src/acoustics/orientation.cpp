#include "acoustics/orientation.h"

#include <cmath>

#include "math/portable.h"

namespace earshot::acoustics {
namespace {

/// As `normalized`. Most orientations are given at length 1, and need not wait for a division.
Vec3 unit_along(const Vec3& a) { return dot(a, a) == 1 ? a : normalized(a); }

}  // namespace

Basis basis_from(const Vec3& at, const Vec3& up) {
  const Vec3 ahead = unit_along(at);
  const Vec3 right = unit_along(cross(ahead, up));
  if (right == Vec3{}) return {};
  return {right, cross(right, ahead), -ahead};
}

Basis basis_from_angles(double yaw, double pitch, double roll) {
  const auto turn = portable::sincos_degrees(yaw);
  const auto tilt = portable::sincos_degrees(roll);
  const Vec3 ahead = portable::direction_of(yaw, pitch);
  const Vec3 right{turn.cos, 0, -turn.sin};
  const Vec3 up = cross(right, ahead);
  return {right * tilt.cos - up * tilt.sin, up * tilt.cos + right * tilt.sin, -ahead};
}

double azimuth_of(const Vec3& local) {
  if (local.x == 0) return local.z > 0 ? 180 : 0;
  return portable::atan2_degrees(-local.x, -local.z);
}

double elevation_of(const Vec3& local) {
  if (local.y == 0) return 0;
  return portable::atan2_degrees(local.y, std::sqrt(local.x * local.x + local.z * local.z));
}

}  // namespace earshot::acoustics
