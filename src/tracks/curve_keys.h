#pragma once

#include <span>

#include "al/attributes.h"
#include "tracks/csv_keys.h"
#include "tracks/key_track.h"

namespace earshot::tracks {

/// The keys of a custom distance attenuation curve are gains over distance.
inline constexpr ValueShape kCurveShape{.name = "gain",
                                        .is_vector = false,
                                        .min = 0,
                                        .max = al::kAny,
                                        .is_gain = true,
                                        .along = "distance"};

/// Makes a custom distance attenuation curve from one or more keys. Each key's `time` is a
/// distance, and the distances must not decrease. With `in_db`, the keys hold decibels, and are
/// interpolated as such.
al::Setting curve_through(std::span<const Key> keys, KeyInterpolation interpolation,
                          bool in_db = false);

}  // namespace earshot::tracks
