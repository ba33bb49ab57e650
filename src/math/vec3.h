#pragma once

#include <array>
#include <cmath>

namespace earshot {

/// A point or direction on OpenAL's axes: +X right, +Y up, -Z ahead.
struct Vec3 {
  double x = 0;
  double y = 0;
  double z = 0;

  friend constexpr bool operator==(const Vec3&, const Vec3&) = default;
};

/// The three coordinates, for loops: `vector.*kAxes[i]`.
inline constexpr std::array kAxes{&Vec3::x, &Vec3::y, &Vec3::z};

constexpr Vec3 operator+(const Vec3& a, const Vec3& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
constexpr Vec3 operator-(const Vec3& a, const Vec3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
constexpr Vec3 operator-(const Vec3& a) { return {-a.x, -a.y, -a.z}; }
constexpr Vec3 operator*(const Vec3& a, double k) { return {a.x * k, a.y * k, a.z * k}; }
constexpr Vec3 operator/(const Vec3& a, double k) { return {a.x / k, a.y / k, a.z / k}; }

constexpr double dot(const Vec3& a, const Vec3& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

constexpr Vec3 cross(const Vec3& a, const Vec3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

inline double length(const Vec3& a) { return std::sqrt(dot(a, a)); }

/// `a` at length 1, or the zero vector if it has no length.
inline Vec3 normalized(const Vec3& a) {
  const double size = length(a);
  return size > 0 ? a / size : Vec3{};
}

/// Whether two points differ by no more than rounding, as the ends of a computed circle do.
inline bool is_same_place(const Vec3& a, const Vec3& b) {
  return length(a - b) <= 1e-9 * (length(a) + length(b));
}

/// A value with its rate of change per second, such as a position with its velocity.
struct Motion {
  Vec3 value;
  Vec3 rate;
};

}  // namespace earshot
