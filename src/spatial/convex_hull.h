#pragma once

#include <array>
#include <vector>

#include "math/vec3.h"

namespace earshot::spatial {

/// Indices of three points, anticlockwise as seen from outside.
using Triangle = std::array<int, 3>;

/// The triangular faces of the convex hull of three or more distinct points on the unit sphere.
/// Coplanar points give a flat hull that has both a front and a back.
std::vector<Triangle> convex_hull(std::vector<Vec3> points);

}  // namespace earshot::spatial
