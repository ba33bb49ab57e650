#pragma once

#include <span>
#include <vector>

#include "tracks/key_track.h"

namespace earshot::tracks {

/// The derivative at each key of the cubic spline with continuous acceleration. It has none at its
/// ends (a natural spline) or, if `closed`, runs on smoothly from the last key into the first.
/// Times ascend strictly.
std::vector<Vec3> spline_slopes(std::span<const Key> keys, bool closed);

/// The cubic from `from` to `to` with the given derivatives there, at `time`.
Motion hermite(const Key& from, const Vec3& from_slope, const Key& to, const Vec3& to_slope,
               double time);

}  // namespace earshot::tracks
