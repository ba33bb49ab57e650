#pragma once

#include "scene/read/field.h"
#include "scene/read/versions.h"
#include "tracks/csv_keys.h"

namespace earshot::scene {

/// Reads the key `in_db` of a track or a distance curve, and returns whether the keyframes in
/// `list` are to be interpolated in decibels. `origin` is the field that the keyframes came from.
/// Without the key, `defaults` decides. Throws Fault.
///
/// This may also record advice to add `in_db`. It does so if the key is absent, some gains are
/// written in dB, and the key would change a fade a lot.
bool read_in_db(const Fields& fields, const tracks::CsvKeys& list,
                tracks::KeyInterpolation interpolation, const tracks::ValueShape& shape,
                const Field& origin, const VersionDefaults& defaults);

}  // namespace earshot::scene
