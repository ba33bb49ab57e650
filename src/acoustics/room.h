#pragma once

#include <cstdint>
#include <vector>

#include "math/octaves.h"
#include "math/vec3.h"

namespace earshot::acoustics {

/// A reflection in planes across the axes.
struct Mirror {
  Vec3 flip{1, 1, 1};  ///< -1 for an axis that is mirrored
  Vec3 shift;          ///< added after the flip

  [[nodiscard]] bool is_identity() const { return flip == Vec3{1, 1, 1} && shift == Vec3{}; }

  [[nodiscard]] Vec3 image_of_vector(const Vec3& vector) const {
    return {vector.x * flip.x, vector.y * flip.y, vector.z * flip.z};
  }
  [[nodiscard]] Vec3 image_of_point(const Vec3& point) const {
    return is_identity() ? point : image_of_vector(point) + shift;
  }
};

/// A box along the axes. A wall at infinity is not there.
struct Room {
  static constexpr int kWalls = 6;

  Vec3 min;
  Vec3 max;
  /// Of energy: for each axis, the wall at `min` and then that at `max`.
  std::array<Octaves, kWalls> absorption{};
  int order = 3;  ///< the most bounces of an image source
  bool has_tail = true;
  double scattering = 0;
  std::uint64_t seed = 0;

  /// A floor alone.
  static Room ground(double height, const Octaves& its_absorption);

  [[nodiscard]] Vec3 size() const { return max - min; }
  [[nodiscard]] bool is_closed() const { return std::isfinite(length(size())); }

  /// Close to the mean distance between two random points, for a box of any shape.
  [[nodiscard]] double typical_distance() const { return 0.37 * length(size()); }
};

struct ImageSource {
  Mirror mirror;
  Octaves gains;  ///< of all its bounces, on the amplitude
};

/// The images of orders 1 to `room.order` that are not wholly absorbed (Allen and Berkley, 1979).
std::vector<ImageSource> image_sources(const Room& room);

}  // namespace earshot::acoustics
