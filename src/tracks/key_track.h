#pragma once

#include <vector>

#include "tracks/track.h"

namespace earshot::tracks {

/// A keyframe: a value at a time. A scalar uses only `value.x`.
struct Key {
  double time;  ///< seconds
  Vec3 value;
};

using KeyInterpolation = acoustics::DistanceCurve::Interpolation;

/// Keys less than this many seconds apart count as simultaneous, and the value jumps between them.
inline constexpr double kSameTime = 1e-9;

/// A track that interpolates one or more `keys`, whose times must not decrease. Before the first
/// key and after the last, it keeps their values. With `loop`, the keys repeat after the last one
/// instead.
Track key_track(std::vector<Key> keys, KeyInterpolation interpolation, bool loop);

}  // namespace earshot::tracks
