#pragma once

#include <vector>

#include "tracks/track.h"

namespace earshot::tracks {

struct Key {
  double time;  ///< seconds
  Vec3 value;
};

using KeyInterpolation = acoustics::DistanceCurve::Interpolation;

/// Keys closer in time than this many seconds are at one time: the value jumps there.
inline constexpr double kSameTime = 1e-9;

/// A track through `keys`: one or more, whose times never go backwards. It holds its end values
/// outside them or, with `loop`, repeats them from the last key on.
Track key_track(std::vector<Key> keys, KeyInterpolation interpolation, bool loop);

}  // namespace earshot::tracks
