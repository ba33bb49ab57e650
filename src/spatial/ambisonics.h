#pragma once

#include <array>
#include <cmath>
#include <span>

#include "math/vec3.h"

namespace earshot::spatial {

/// One value for each channel of third-order ambisonics.
using Harmonics = std::array<double, 16>;

/// The real spherical harmonics up to third order, in the AmbiX convention (ACN order, SN3D
/// normalisation). `direction` is in the listener's frame. If it is shorter than 1, the harmonics
/// of order n shrink with its length to the power n, so the sound becomes less directional.
inline Harmonics harmonics_of(const Vec3& direction) {
  // AmbiX has +x ahead, +y left and +z up.
  const double x = -direction.z;
  const double y = -direction.x;
  const double z = direction.y;
  const double square = dot(direction, direction);
  return {
      1.0,
      y,
      z,
      x,
      std::sqrt(3.0) * x * y,
      std::sqrt(3.0) * y * z,
      (3 * z * z - square) / 2,
      std::sqrt(3.0) * x * z,
      std::sqrt(3.0) / 2 * (x * x - y * y),
      std::sqrt(5.0 / 8) * y * (3 * x * x - y * y),
      std::sqrt(15.0) * x * y * z,
      std::sqrt(3.0 / 8) * y * (5 * z * z - square),
      z * (5 * z * z - 3 * square) / 2,
      std::sqrt(3.0 / 8) * x * (5 * z * z - square),
      std::sqrt(15.0) / 2 * z * (x * x - y * y),
      std::sqrt(5.0 / 8) * x * (x * x - 3 * y * y),
  };
}

/// The gains that encode a plane wave from `direction` into the first `gains.size()` <= 16
/// ambisonic channels, multiplied by `gain`.
inline void encode_ambisonic(const Vec3& direction, double gain, std::span<float> gains) {
  const Harmonics harmonics = harmonics_of(direction);
  for (std::size_t i = 0; i < gains.size(); ++i) gains[i] = static_cast<float>(harmonics[i] * gain);
}

}  // namespace earshot::spatial
