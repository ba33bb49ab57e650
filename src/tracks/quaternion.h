#pragma once

#include "math/portable.h"

namespace earshot::tracks {

/// A quaternion. One of length 1 is a rotation.
struct Quaternion {
  double w = 1;
  Vec3 axis;  ///< the vector part: x, y and z

  [[nodiscard]] Quaternion times(double factor) const { return {w * factor, axis * factor}; }
  [[nodiscard]] Quaternion plus(const Quaternion& other) const {
    return {w + other.w, axis + other.axis};
  }
  [[nodiscard]] double size() const { return std::sqrt(w * w + dot(axis, axis)); }

  /// Rotates `vector`. The quaternion must have length 1.
  [[nodiscard]] Vec3 turn(const Vec3& vector) const {
    const Vec3 twice = cross(axis, vector) * 2;
    return vector + twice * w + cross(axis, twice);
  }
};

/// Spherical linear interpolation: the rotation that lies the fraction `share` of the way from
/// `from` to `to`, along the shortest arc.
inline Quaternion slerp(const Quaternion& from, Quaternion to, double share) {
  // A quaternion and its negative are the same rotation, and the one nearer to `from` gives the
  // shortest arc.
  if (from.w * to.w + dot(from.axis, to.axis) < 0) to = to.times(-1);
  // The angle between the two, in a form that stays accurate when they are nearly equal.
  const double degrees =
      2 * portable::atan2_degrees(to.plus(from.times(-1)).size(), to.plus(from).size());
  if (degrees < 1e-9) return from;
  const Quaternion sum = from.times(portable::sincos_degrees((1 - share) * degrees).sin)
                             .plus(to.times(portable::sincos_degrees(share * degrees).sin));
  return sum.times(1 / sum.size());
}

}  // namespace earshot::tracks
