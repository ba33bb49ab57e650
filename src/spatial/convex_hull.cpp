#include "spatial/convex_hull.h"

#include <set>

#include "math/random.h"

namespace earshot::spatial {

// The incremental algorithm: each new point removes the faces that it can see, and is joined to the
// rim of the hole. Qhull is not used, because the way in which it triangulates coplanar points
// depends on the CPU's rounding.
std::vector<Triangle> convex_hull(std::vector<Vec3> points) {
  // Rings of speakers or measurements are coplanar. A tiny, repeatable perturbation breaks the
  // ties.
  constexpr double kPerturbation = 1e-9;
  Random random(0);
  for (Vec3& point : points) {
    point = point + Vec3{random.between(-kPerturbation, kPerturbation),
                         random.between(-kPerturbation, kPerturbation),
                         random.between(-kPerturbation, kPerturbation)};
  }
  struct Face {
    Triangle corners;
    Vec3 normal;
    Vec3 anchor;
  };
  std::vector<Face> faces;
  const auto add_face = [&](int a, int b, int c) {
    faces.push_back({{a, b, c}, cross(points[b] - points[a], points[c] - points[a]), points[a]});
  };
  add_face(0, 1, 2);
  add_face(0, 2, 1);
  for (int next = 3; next < std::ssize(points); ++next) {
    // The edges of the faces that are removed. An edge is on the rim if its reverse is not among
    // them.
    std::set<std::pair<int, int>> edges;
    std::erase_if(faces, [&](const Face& face) {
      if (dot(face.normal, points[next] - face.anchor) <= 0) return false;
      for (int i = 0; i < 3; ++i) edges.emplace(face.corners[i], face.corners[(i + 1) % 3]);
      return true;
    });
    for (const auto& [from, to] : edges) {
      if (!edges.contains({to, from})) add_face(from, to, next);
    }
  }
  std::vector<Triangle> triangles;
  triangles.reserve(faces.size());
  for (const Face& face : faces) triangles.push_back(face.corners);
  return triangles;
}

}  // namespace earshot::spatial
