#pragma once

#include <span>
#include <vector>

#include "tracks/key_track.h"

namespace earshot::tracks {

/// The derivative at each key of the cubic spline through `keys` whose second derivative is
/// continuous. The second derivative is zero at both ends (a natural spline), unless the spline is
/// `closed`, in which case it runs smoothly from the last key into the first (a periodic spline).
/// The keys' times must strictly increase.
std::vector<Vec3> spline_slopes(std::span<const Key> keys, bool closed);

/// Cubic Hermite interpolation: the value and derivative at `time` of the cubic that passes through
/// `from` and `to` with the given slopes.
Motion hermite(const Key& from, const Vec3& from_slope, const Key& to, const Vec3& to_slope,
               double time);

}  // namespace earshot::tracks
