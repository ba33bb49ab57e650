#pragma once

#include "scene/read/reading.h"
#include "tracks/angle_tracks.h"
#include "tracks/csv_keys.h"

/// Reads tracks. A track is a number or a vector as a function of time: a constant, a list of keys,
/// the rows of a CSV file, or an orbit. A key is a pair, [time, value]. The readers throw Fault.
namespace earshot::scene {

/// A track in any of its forms, whose values must fit `shape`.
tracks::Track read_track(const Field& field, const tracks::ValueShape& shape, Reading& reading);

/// A constant vector, as [x, y, z] or by its angles.
Vec3 read_point(const Field& field);

/// A `distance_curve`, which is written as a track of gain over distance. Null gives no curve.
al::Setting read_curve(const Field& field, Reading& reading);

/// An orientation's `quaternion`, as tracks of the `at` and `up` vectors.
tracks::OrientationTracks read_quaternion(const Field& field, Reading& reading);

}  // namespace earshot::scene
