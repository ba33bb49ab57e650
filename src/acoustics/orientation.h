#pragma once

#include "math/vec3.h"

namespace earshot::acoustics {

/// The listener's orientation, as its three orthonormal axes in world coordinates. In the
/// listener's local coordinates, +X is right, +Y is up and +Z is behind.
struct Basis {
  Vec3 right{1, 0, 0};
  Vec3 up{0, 1, 0};
  Vec3 back{0, 0, 1};

  friend bool operator==(const Basis&, const Basis&) = default;

  [[nodiscard]] Vec3 to_local(const Vec3& world) const {
    return {dot(world, right), dot(world, up), dot(world, back)};
  }
  [[nodiscard]] Vec3 to_world(const Vec3& local) const {
    return right * local.x + up * local.y + back * local.z;
  }
};

/// The basis for AL_ORIENTATION's two vectors (OpenAL 1.1, 4.2.1). If they are parallel, it is the
/// default basis.
Basis basis_from(const Vec3& at, const Vec3& up);

/// The basis after turning left by `yaw`, looking up by `pitch`, and lowering the right ear by
/// `roll`, in that order and in degrees.
Basis basis_from_angles(double yaw, double pitch, double roll);

/// The azimuth of a vector in the listener's coordinates: degrees from straight ahead, positive to
/// the left, in (-180, 180].
double azimuth_of(const Vec3& local);

/// The elevation of a vector in the listener's coordinates: degrees above the horizon, in
/// [-90, 90].
double elevation_of(const Vec3& local);

}  // namespace earshot::acoustics
