#pragma once

#include <span>

#include "math/vec3.h"

namespace earshot::spatial {

/// Fills up to 16 `gains` with the real spherical harmonics, in ACN order with SN3D scaling, times
/// `gain`. For a `direction` shorter than 1, order n shrinks with its length to the power n.
void encode_ambisonic(const Vec3& direction, double gain, std::span<float> gains);

}  // namespace earshot::spatial
