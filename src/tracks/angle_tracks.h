#pragma once

#include <vector>

#include "tracks/quaternion.h"
#include "tracks/track.h"

/// Tracks of positions and orientations that are built from angles. All angles are in degrees.
namespace earshot::tracks {

/// A horizontal circle around `center`, travelled once in `period` seconds. It starts `phase`
/// degrees to the left of straight ahead and turns left, or right if `period` is negative.
Track orbit_track(const Vec3& center, double radius, double period, double phase);

/// A position in spherical coordinates around the origin. Azimuth is positive to the left.
Track polar_track(const Track& azimuth, const Track& elevation, const Track& distance);

/// An orientation, as the two vectors of AL_ORIENTATION.
struct OrientationTracks {
  Track at;
  Track up;
};

/// An orientation from Euler angles, as acoustics::basis_from_angles defines them.
OrientationTracks orientation_tracks(const Track& yaw, const Track& pitch, const Track& roll);

/// An orientation from a list of rotations of the default orientation. The value of `index` is a
/// fractional position in the list. Between two entries, the rotation follows spherical linear
/// interpolation (slerp). The quaternions need not be normalised, but none may be zero.
OrientationTracks orientation_tracks(const Track& index, std::vector<Quaternion> rotations);

}  // namespace earshot::tracks
