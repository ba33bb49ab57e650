// The triangles are the faces of the convex hull of the points. Each stores the inverse of the
// matrix of its three corners, so a direction's weights take three dot products, and a negative
// weight shows that the direction lies outside the triangle.

#include "spatial/sphere_mesh.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace earshot::spatial {
namespace {

using Edge = std::pair<int, int>;

/// A face whose plane is nearer to the origin than this spans almost half of the sphere.
constexpr double kNearestFace = 0.1;

Edge edge_opposite(const Triangle& triangle, int corner) {
  return {triangle[(corner + 1) % 3], triangle[(corner + 2) % 3]};
}

/// For each of `points` vertices, the triangles that have it as a corner.
std::vector<std::vector<int>> triangles_at(const std::vector<Triangle>& triangles,
                                           std::size_t points) {
  std::vector<std::vector<int>> around(points);
  for (int index = 0; index < std::ssize(triangles); ++index) {
    for (const int point : triangles[index]) around[point].push_back(index);
  }
  return around;
}

/// For each triangle, the neighbour opposite each corner.
std::vector<std::array<int, 3>> neighbours_of(const std::vector<Triangle>& triangles,
                                              std::size_t points) {
  const auto around = triangles_at(triangles, points);
  std::vector<std::array<int, 3>> neighbours(triangles.size());
  for (std::size_t index = 0; index < triangles.size(); ++index) {
    for (int corner = 0; corner < 3; ++corner) {
      const auto [from, to] = edge_opposite(triangles[index], corner);
      // The neighbour has the same edge, in the other direction.
      for (const int other : around[from]) {
        for (int far = 0; far < 3; ++far) {
          if (edge_opposite(triangles[other], far) == Edge(to, from))
            neighbours[index][corner] = other;
        }
      }
    }
  }
  return neighbours;
}

}  // namespace

SphereMesh::SphereMesh(const std::vector<Vec3>& directions) : points_(directions) {
  const std::vector<Triangle> triangles = fan_flat_faces(enclose_origin());
  find_members(triangles, static_cast<int>(directions.size()));
  make_cells(triangles);
}

Vec3 SphereMesh::normal_of(const Triangle& triangle) const {
  const Vec3& first = points_[triangle[0]];
  return normalized(cross(points_[triangle[1]] - first, points_[triangle[2]] - first));
}

std::vector<Triangle> SphereMesh::enclose_origin() {
  const auto given = std::ssize(points_);
  // First add each of the six axes that no given direction leans towards. Then, while a face passes
  // too near the origin, add a vertex over that face.
  for (const Vec3& axis : {Vec3{0, 1, 0}, Vec3{0, -1, 0}, Vec3{0, 0, 1}, Vec3{0, 0, -1},
                           Vec3{1, 0, 0}, Vec3{-1, 0, 0}}) {
    const auto covers = [&](const Vec3& point) { return dot(point, axis) > kNearestFace; };
    if (std::none_of(points_.begin(), points_.begin() + given, covers)) points_.push_back(axis);
  }
  while (true) {
    // Two opposite directions can cover all six axes, but a hull needs at least three points.
    if (points_.size() < 3)
      points_.push_back(
          normalized(cross(points_[0], cross(points_[0], {0, 1, 0}) + Vec3{0, 1, 0})));
    std::vector<Triangle> triangles = convex_hull(points_);
    const auto offset_of = [this](const Triangle& triangle) {
      return dot(normal_of(triangle), points_[triangle[0]]);
    };
    const Triangle widest = *std::ranges::min_element(triangles, {}, offset_of);
    if (offset_of(widest) >= kNearestFace) return triangles;
    points_.push_back(normal_of(widest));
  }
}

std::vector<Triangle> SphereMesh::fan_flat_faces(const std::vector<Triangle>& triangles) {
  constexpr double kSamePlane = 1e-6;
  const auto neighbours = neighbours_of(triangles, points_.size());
  // A face is a group of neighbouring triangles in one plane, and is known by its first triangle.
  // -1 marks a triangle that is in no face yet.
  std::vector<int> face_of(triangles.size(), -1);
  std::vector<Triangle> result;
  for (int first = 0; first < std::ssize(triangles); ++first) {
    if (face_of[first] >= 0) continue;
    const Vec3 normal = normal_of(triangles[first]);
    std::vector<int> face{first};
    std::vector<Edge> rim;
    face_of[first] = first;
    for (std::size_t i = 0; i < face.size(); ++i) {
      for (int corner = 0; corner < 3; ++corner) {
        const int other = neighbours[face[i]][corner];
        if (face_of[other] < 0 && length(normal_of(triangles[other]) - normal) < kSamePlane) {
          face_of[other] = first;
          face.push_back(other);
        } else if (face_of[other] != first) {
          rim.push_back(edge_opposite(triangles[face[i]], corner));
        }
      }
    }
    if (face.size() == 1) {
      result.push_back(triangles[first]);
      continue;
    }
    Vec3 centre;
    for (const auto& [from, to] : rim) {
      centre = centre + points_[from];
      result.push_back({from, to, static_cast<int>(points_.size())});
    }
    points_.push_back(normalized(centre));
  }
  return result;
}

void SphereMesh::find_members(const std::vector<Triangle>& triangles, int given) {
  std::vector<std::set<int>> around(points_.size());
  for (const Triangle& triangle : triangles) {
    for (const int corner : triangle) {
      for (const int other : triangle) {
        // A given vertex stands for itself, and an imaginary one for the given vertices next to it.
        if (other < given && (corner >= given || corner == other)) around[corner].insert(other);
      }
    }
  }
  for (const std::set<int>& members : around) {
    std::vector<int>& list = members_.emplace_back(members.begin(), members.end());
    // An imaginary vertex with no given direction next to it stands for all of them.
    if (!list.empty()) continue;
    list.resize(given);
    std::iota(list.begin(), list.end(), 0);
  }
}

void SphereMesh::make_cells(const std::vector<Triangle>& triangles) {
  const auto neighbours = neighbours_of(triangles, points_.size());
  for (std::size_t index = 0; index < triangles.size(); ++index) {
    Cell& cell = cells_.emplace_back(Cell{triangles[index], {}, neighbours[index]});
    for (int corner = 0; corner < 3; ++corner) {
      const auto [from, to] = edge_opposite(cell.corners, corner);
      const Vec3 normal = cross(points_[from], points_[to]);
      cell.inverse[corner] = normal / dot(normal, points_[cell.corners[corner]]);
    }
  }
}

std::array<SphereMesh::Corner, 3> SphereMesh::locate(const Vec3& direction, int& hint) const {
  const auto count = static_cast<int>(cells_.size());
  std::array<double, 3> weights{};
  // Walk towards the direction, always across the edge opposite the most negative weight. If the
  // walk cycles, try every cell in turn.
  for (int step = 0; step <= 2 * count; ++step) {
    const Cell& cell = cells_[hint];
    for (int corner = 0; corner < 3; ++corner) weights[corner] = cell.weight_of(corner, direction);
    const auto* const lowest = std::ranges::min_element(weights);
    if (*lowest > -kNegligibleWeight || step == 2 * count) break;
    hint = step < count ? cell.across[lowest - weights.begin()] : step - count;
  }
  std::array<Corner, 3> corners{};
  for (int corner = 0; corner < 3; ++corner)
    corners[corner] = cells_[hint].corner_with(corner, weights[corner]);
  return corners;
}

}  // namespace earshot::spatial
