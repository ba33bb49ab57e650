#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "spatial/convex_hull.h"

namespace earshot::spatial {

/// Covers the sphere with triangles between given directions, such as speakers or measurements.
///
/// Where the directions leave half of the sphere open, an imaginary one closes it; and where more
/// than three lie in one face, an imaginary one is its centre, which keeps the mesh symmetric.
/// An imaginary direction stands for the given ones around it.
class SphereMesh {
 public:
  /// Directions nearer to each other than this, on the unit sphere, count as one: about 0.1 degree.
  static constexpr double kSameDirection = 0.002;

  /// A corner of the triangle that a direction is in.
  struct Corner {
    int point;
    double weight;  ///< not negative; the weighted corners sum to the direction
  };

  /// One or more distinct directions of length 1.
  explicit SphereMesh(const std::vector<Vec3>& directions);

  /// `hint` is a triangle to begin the search at, and becomes the one found. `direction` is not
  /// zero.
  [[nodiscard]] std::array<Corner, 3> locate(const Vec3& direction, int& hint) const;

  /// The same, if the triangle holds both `direction - spread` and `direction + spread`.
  [[nodiscard]] bool locate_in(int triangle, const Vec3& direction, const Vec3& spread,
                               std::array<Corner, 3>& corners) const {
    const Cell& cell = cells_[triangle];
    double least = 0;
    for (int corner = 0; corner < 3; ++corner) {
      const double weight = cell.weight_of(corner, direction);
      least = std::min(least, weight - std::abs(cell.weight_of(corner, spread)));
      corners[corner] = cell.corner_with(corner, weight);
    }
    return least > -kNothing;
  }

  /// The given directions are the first points, in their order, and the imaginary ones follow.
  [[nodiscard]] std::size_t point_count() const { return points_.size(); }

  [[nodiscard]] const Vec3& direction_of(int point) const { return points_[point]; }
  [[nodiscard]] std::size_t triangle_count() const { return cells_.size(); }
  [[nodiscard]] const Triangle& corners_of(int triangle) const { return cells_[triangle].corners; }

  /// The given direction that a point is, or those that it stands for.
  [[nodiscard]] const std::vector<int>& members(int point) const { return members_[point]; }

 private:
  /// Rounding leaves this much weight on a corner that has no part, and it must be silent.
  static constexpr double kNothing = 1e-9;

  struct Cell {
    Triangle corners;
    std::array<Vec3, 3> inverse;  ///< a corner's weight is its row times the direction
    std::array<int, 3> across;    ///< the cell opposite each corner

    [[nodiscard]] double weight_of(int corner, const Vec3& direction) const {
      return dot(inverse[corner], direction);
    }
    [[nodiscard]] Corner corner_with(int corner, double weight) const {
      return {corners[corner], weight > kNothing ? weight : 0};
    }
  };

  std::vector<Triangle> enclose_origin();
  std::vector<Triangle> fan_flat_faces(const std::vector<Triangle>& triangles);
  void find_members(const std::vector<Triangle>& triangles, int given);
  void make_cells(const std::vector<Triangle>& triangles);
  [[nodiscard]] Vec3 normal_of(const Triangle& triangle) const;

  std::vector<Vec3> points_;
  std::vector<std::vector<int>> members_;
  std::vector<Cell> cells_;
};

}  // namespace earshot::spatial
