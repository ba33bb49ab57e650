// The Walls of a room that is a box.

#include "rays/walls.h"
#include "simd/vectorized.h"

namespace earshot::rays {
namespace {

/// How far a ray goes before it leaves the range from 0 to `size` on one axis.
inline float distance_to_leave(float position, float direction, float size) {
  return (direction > 0 ? size - position : position) / (std::abs(direction) + 1e-20F);
}

EARSHOT_VECTOR_INLINE inline void hit_box(FloatVec3 size, const Vectors& __restrict positions,
                                          const Vectors& __restrict directions,
                                          Hits& __restrict hits) {
  for (int i = 0; i < kPacketRays; ++i) {
    const FloatVec3 direction = directions[i];
    const float x = distance_to_leave(positions.x[i], direction.x, size.x);
    const float y = distance_to_leave(positions.y[i], direction.y, size.y);
    const float z = distance_to_leave(positions.z[i], direction.z, size.z);
    const float nearest = lesser(x, lesser(y, z));
    const int axis = x == nearest ? 0 : y == nearest ? 1 : 2;
    const float outward = axis == 0 ? direction.x : axis == 1 ? direction.y : direction.z;
    const float inward = outward > 0 ? -1 : 1;
    hits.distance[i] = greater(nearest, 0.F);
    hits.normal.set(i, {axis == 0 ? inward : 0, axis == 1 ? inward : 0, axis == 2 ? inward : 0});
    hits.tangent.set(i, {axis == 2 ? 1.F : 0, axis == 0 ? 1.F : 0, axis == 1 ? 1.F : 0});
    hits.wall[i] = 2 * axis + (outward > 0 ? 1 : 0);
  }
}

class BoxWalls final : public Walls {
 public:
  explicit BoxWalls(const acoustics::Room& room)
      : room_(room), size_(FloatVec3::of(room.size() / room.mean_free_path())) {}

  [[nodiscard]] double mean_free_path() const override { return room_.mean_free_path(); }
  [[nodiscard]] double span() const override { return length(room_.size()); }
  [[nodiscard]] std::span<const Octaves> absorption() const override { return room_.absorption; }
  [[nodiscard]] double scattering() const override { return room_.scattering; }

  [[nodiscard]] FloatVec3 locate(const Vec3& point) const override {
    Vec3 inside;
    for (const auto axis : kAxes)
      inside.*axis = bounded(point.*axis, room_.min.*axis, room_.max.*axis);
    return FloatVec3::of((inside - room_.min) / mean_free_path());
  }

  void find_hits(const Vectors& positions, const Vectors& directions, Hits& hits) const override {
    simd::vectorized([&] { hit_box(size_, positions, directions, hits); });
  }

  [[nodiscard]] float volume_near(FloatVec3 point, float reach) const override {
    const auto side = [reach](float middle, float size) {
      return lesser(reach, middle) + lesser(reach, size - middle);
    };
    return side(point.x, size_.x) * side(point.y, size_.y) * side(point.z, size_.z);
  }

 private:
  acoustics::Room room_;
  FloatVec3 size_;  ///< in the rays' coordinates
};

}  // namespace

std::unique_ptr<const Walls> walls_of(const acoustics::Room& room) {
  return std::make_unique<BoxWalls>(room);
}

}  // namespace earshot::rays
