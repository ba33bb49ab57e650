#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "spatial/convex_hull.h"

namespace earshot::spatial {

/// A triangulation of the sphere whose vertices are given directions, such as speakers or HRTF
/// measurements. It finds the three vertices around any direction, and their weights.
///
/// The mesh adds imaginary vertices in two cases. Where the given directions leave about half of
/// the sphere empty, one closes the hole. Where more than three lie on one flat face, one is put at
/// its centre, which keeps the mesh symmetric. An imaginary vertex stands for the given directions
/// around it.
class SphereMesh {
 public:
  /// Unit vectors closer than this, about 0.1 degree, count as the same direction.
  static constexpr double kSameDirection = 0.002;

  /// One corner of the triangle that contains a direction.
  struct Corner {
    int point;      ///< the index of the vertex
    double weight;  ///< not negative; the weighted corners sum to the direction
  };

  /// Takes one or more distinct unit vectors.
  explicit SphereMesh(const std::vector<Vec3>& directions);

  /// The corners of the triangle that contains `direction`, which must not be zero. The search
  /// starts at the triangle `hint`, which is updated to the one found.
  [[nodiscard]] std::array<Corner, 3> locate(const Vec3& direction, int& hint) const;

  /// A fast form of `locate` that tries only `triangle`. Returns whether it contains both
  /// `direction - spread` and `direction + spread`; only then are the `corners` valid.
  [[nodiscard]] bool locate_in(int triangle, const Vec3& direction, const Vec3& spread,
                               std::array<Corner, 3>& corners) const {
    const Cell& cell = cells_[triangle];
    double least = 0;
    for (int corner = 0; corner < 3; ++corner) {
      const double weight = cell.weight_of(corner, direction);
      least = std::min(least, weight - std::abs(cell.weight_of(corner, spread)));
      corners[corner] = cell.corner_with(corner, weight);
    }
    return least > -kNegligibleWeight;
  }

  /// The number of vertices. The given directions come first, in order, then the imaginary ones.
  [[nodiscard]] std::size_t point_count() const { return points_.size(); }

  [[nodiscard]] const Vec3& direction_of(int point) const { return points_[point]; }
  [[nodiscard]] std::size_t triangle_count() const { return cells_.size(); }
  [[nodiscard]] const Triangle& corners_of(int triangle) const { return cells_[triangle].corners; }

  /// The indices of the given directions that a vertex stands for: only its own, unless imaginary.
  [[nodiscard]] const std::vector<int>& members(int point) const { return members_[point]; }

 private:
  /// A weight below this is rounding error on a corner that should be silent, and becomes 0.
  static constexpr double kNegligibleWeight = 1e-9;

  /// A triangle, with what `locate` needs to search it.
  struct Cell {
    Triangle corners;
    std::array<Vec3, 3> inverse;  ///< a corner's weight is its row times the direction
    std::array<int, 3> across;    ///< the neighbouring cell opposite each corner

    [[nodiscard]] double weight_of(int corner, const Vec3& direction) const {
      return dot(inverse[corner], direction);
    }
    [[nodiscard]] Corner corner_with(int corner, double weight) const {
      return {corners[corner], weight > kNegligibleWeight ? weight : 0};
    }
  };

  /// The convex hull, after adding imaginary vertices until the origin is well inside it.
  std::vector<Triangle> enclose_origin();
  /// Replaces each group of coplanar triangles with a fan around a new imaginary vertex.
  std::vector<Triangle> fan_flat_faces(const std::vector<Triangle>& triangles);
  void find_members(const std::vector<Triangle>& triangles, int given);
  void make_cells(const std::vector<Triangle>& triangles);
  [[nodiscard]] Vec3 normal_of(const Triangle& triangle) const;

  std::vector<Vec3> points_;
  std::vector<std::vector<int>> members_;
  std::vector<Cell> cells_;
};

}  // namespace earshot::spatial
