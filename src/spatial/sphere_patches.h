#pragma once

#include <vector>

#include "math/vec3.h"

namespace earshot::spatial {

/// A direction, and the share of the sphere that it stands for.
struct SpherePatch {
  Vec3 direction;
  double share;
};

/// Level rings with the symmetries of usual layouts, each of twice as many patches as there are
/// rings. The default is far denser than the third order resolves.
std::vector<SpherePatch> dense_patches(int rings = 24);

}  // namespace earshot::spatial
