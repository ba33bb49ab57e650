#pragma once

#include <array>
#include <vector>

#include "math/vec3.h"

namespace earshot::spatial {

/// Indices of three points, anticlockwise as seen from outside.
using Triangle = std::array<int, 3>;

/// The faces of the hull of three or more distinct points on the unit sphere. Points in one plane
/// give a flat hull with both its sides.
std::vector<Triangle> convex_hull(std::vector<Vec3> points);

}  // namespace earshot::spatial
