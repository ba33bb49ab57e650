#pragma once

#include "scene/read/field.h"
#include "tracks/csv_keys.h"

namespace earshot::scene {

/// Reads the key `in_db` of a track or a distance curve, and returns whether the keyframes in
/// `list` are to be interpolated in decibels. `origin` is the field that the keyframes came from.
/// Throws Fault.
///
/// If gains are written in dB, and `in_db` is left out where it would change a fade a lot, this
/// records advice to add it.
bool read_in_db(const Fields& fields, const tracks::CsvKeys& list,
                tracks::KeyInterpolation interpolation, const tracks::ValueShape& shape,
                const Field& origin);

}  // namespace earshot::scene
