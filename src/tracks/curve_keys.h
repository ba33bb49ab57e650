#pragma once

#include <span>

#include "tracks/key_track.h"

namespace earshot::tracks {

/// The setting for a distance curve through one or more keys, whose times are distances that never
/// go back.
al::Setting curve_through(std::span<const Key> keys, KeyInterpolation interpolation);

}  // namespace earshot::tracks
