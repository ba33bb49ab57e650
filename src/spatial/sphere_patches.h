#pragma once

#include <vector>

#include "math/vec3.h"

namespace earshot::spatial {

/// A point of a quadrature over the sphere: a direction, and the fraction of the sphere's area that
/// it stands for.
struct SpherePatch {
  Vec3 direction;
  double share;
};

/// Covers the sphere with `rings` horizontal rings of 2 * `rings` patches each. The grid has the
/// same symmetries as the usual speaker layouts. The default is far denser than third-order
/// ambisonics can resolve.
std::vector<SpherePatch> dense_patches(int rings = 24);

}  // namespace earshot::spatial
