#pragma once

#include <memory>
#include <span>

#include "acoustics/room.h"
#include "math/float_vec3.h"

namespace earshot::rays {

/// How many rays move together, in loops that vectorise.
inline constexpr int kPacketRays = 32;
using Vectors = FloatVec3Array<kPacketRays>;

/// Where each ray of a packet next meets a wall.
struct Hits {
  std::array<float, kPacketRays> distance;  ///< never negative
  Vectors normal;                           ///< the wall's, pointing into the room
  Vectors tangent;  ///< along the wall, and along one of the room's main axes if it has any
  std::array<int, kPacketRays> wall;  ///< an index into Walls::absorption
};

/// All that the tracer knows of a room's shape. Rays work in floats, so they have coordinates of
/// their own, in which the room lies near the origin and the unit is the mean free path.
class Walls {
 public:
  virtual ~Walls() = default;

  /// The mean distance from one bounce to the next, in the scene's units: 4 * volume / surface.
  [[nodiscard]] virtual double mean_free_path() const = 0;
  /// The longest straight line in the room, in the scene's units.
  [[nodiscard]] virtual double span() const = 0;

  /// The fraction of energy that each wall absorbs.
  [[nodiscard]] virtual std::span<const Octaves> absorption() const = 0;
  /// The fraction of the reflected energy that leaves a wall in a random direction.
  [[nodiscard]] virtual double scattering() const = 0;

  /// A point of the scene in the rays' coordinates. One outside the room is moved into it.
  [[nodiscard]] virtual FloatVec3 locate(const Vec3& point) const = 0;

  // The next two work in the rays' coordinates.
  virtual void find_hits(const Vectors& positions, const Vectors& directions, Hits& hits) const = 0;
  /// The volume of that part of the room which is within `reach` of `point` on every axis.
  [[nodiscard]] virtual float volume_near(FloatVec3 point, float reach) const = 0;
};

/// The walls of a closed room.
std::unique_ptr<const Walls> walls_of(const acoustics::Room& room);

}  // namespace earshot::rays
