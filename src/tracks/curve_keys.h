#pragma once

#include <span>

#include "tracks/key_track.h"

namespace earshot::tracks {

/// Makes a custom distance attenuation curve from one or more keys. Each key's `time` is a
/// distance, and the distances must not decrease.
al::Setting curve_through(std::span<const Key> keys, KeyInterpolation interpolation);

}  // namespace earshot::tracks
