#pragma once

#include <vector>

#include "tracks/quaternion.h"
#include "tracks/track.h"

/// Tracks of vectors that are given by angles, in degrees.
namespace earshot::tracks {

/// A level circle, which starts `phase` to the left of ahead and turns left; right if `period` < 0.
Track orbit_track(const Vec3& center, double radius, double period, double phase);

Track polar_track(const Track& azimuth, const Track& elevation, const Track& distance);

struct OrientationTracks {
  Track at;
  Track up;
};

/// See acoustics::basis_from_angles.
OrientationTracks orientation_tracks(const Track& yaw, const Track& pitch, const Track& roll);

/// Turns the frame that faces ahead. `index` runs through the `rotations`, of any length above 0.
OrientationTracks orientation_tracks(const Track& index, std::vector<Quaternion> rotations);

}  // namespace earshot::tracks
