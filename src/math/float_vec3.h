#pragma once

#include <cmath>

#include "math/coarse.h"
#include "math/vec3.h"

namespace earshot {

/// A Vec3 in floats, for loops that work on many random directions at once.
struct FloatVec3 {
  float x;
  float y;
  float z;

  static constexpr FloatVec3 of(const Vec3& a) {
    return {static_cast<float>(a.x), static_cast<float>(a.y), static_cast<float>(a.z)};
  }
};

constexpr FloatVec3 operator+(FloatVec3 a, FloatVec3 b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
constexpr FloatVec3 operator-(FloatVec3 a, FloatVec3 b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
constexpr FloatVec3 operator*(FloatVec3 a, float k) { return {a.x * k, a.y * k, a.z * k}; }
constexpr float dot(FloatVec3 a, FloatVec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

constexpr FloatVec3 cross(FloatVec3 a, FloatVec3 b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/// `a` at length 1. The zero vector stays as it is.
inline FloatVec3 unit_vector(FloatVec3 a) { return a * (1 / std::sqrt(dot(a, a) + 1e-30F)); }

/// Maps two fractions in [0, 1) to a direction, so that even fractions cover the sphere evenly.
inline FloatVec3 on_sphere(float height, float turns) {
  const float y = 1 - 2 * height;
  const float radius = std::sqrt(greater(1 - y * y, 0.F));
  const auto [sin, cos] = coarse::sincos_turns(turns);
  return {radius * cos, y, radius * sin};
}

/// `kCount` vectors, stored coordinate by coordinate so that loops over them vectorise.
template <int kCount>
struct FloatVec3Array {
  std::array<float, kCount> x;
  std::array<float, kCount> y;
  std::array<float, kCount> z;

  FloatVec3 operator[](int i) const { return {x[i], y[i], z[i]}; }
  void set(int i, FloatVec3 value) {
    x[i] = value.x;
    y[i] = value.y;
    z[i] = value.z;
  }
};

}  // namespace earshot
