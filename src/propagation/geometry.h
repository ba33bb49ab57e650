#pragma once

#include "math/vec3.h"

namespace earshot::propagation {

/// Where a path hears its source from: the source itself, or its mirror image in planes across the
/// axes. A source that is relative or has no place has no image.
struct Geometry {
  Vec3 flip{1, 1, 1};  ///< -1 for an axis that is mirrored
  Vec3 shift;          ///< added after the flip
  double gain = 1;

  [[nodiscard]] bool is_direct() const { return flip == Vec3{1, 1, 1} && shift == Vec3{}; }

  [[nodiscard]] Vec3 image_of_vector(const Vec3& vector) const {
    return {vector.x * flip.x, vector.y * flip.y, vector.z * flip.z};
  }
  [[nodiscard]] Vec3 image_of_point(const Vec3& point) const {
    return is_direct() ? point : image_of_vector(point) + shift;
  }
};

}  // namespace earshot::propagation
