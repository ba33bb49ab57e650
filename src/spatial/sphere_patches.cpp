#include "spatial/sphere_patches.h"

#include "math/portable.h"

namespace earshot::spatial {

std::vector<SpherePatch> dense_patches(int rings) {
  const int around = 2 * rings;
  std::vector<SpherePatch> patches;
  patches.reserve(static_cast<std::size_t>(rings) * around);
  for (int ring = 0; ring < rings; ++ring) {
    // The sine and cosine of the elevation at the fraction `part` of the way up this ring.
    const auto height = [&](double part) {
      return portable::sincos_turns((ring + part) / (2 * rings) - 0.25);
    };
    const auto [up, radius] = height(0.5);
    const double share = (height(1).sin - height(0).sin) / (2 * around);
    for (int step = 0; step < around; ++step) {
      const auto [sin, cos] = portable::sincos_turns((step + 0.5) / around);
      patches.push_back({{radius * sin, up, radius * cos}, share});
    }
  }
  return patches;
}

}  // namespace earshot::spatial
