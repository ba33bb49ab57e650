#pragma once

#include <array>

#include "scene/read/field.h"
#include "tracks/csv_keys.h"

/// Reads the keys beside a track's `csv`, which say how the file's columns become a track.
namespace earshot::scene {

/// For `axes`: the directions in which a file's X, Y and Z can point.
inline constexpr auto kAxisWords = std::to_array<text::Named<Vec3>>({
    {"right", {1, 0, 0}},
    {"left", {-1, 0, 0}},
    {"up", {0, 1, 0}},
    {"down", {0, -1, 0}},
    {"back", {0, 0, 1}},
    {"ahead", {0, 0, -1}},
});

/// For `time_unit`: each unit with its power of ten, so that 3 means thousandths of a second.
inline constexpr auto kTimeUnits =
    std::to_array<text::Named<int>>({{"s", 0}, {"ms", 3}, {"us", 6}, {"ns", 9}});

/// For `gaps`: whether rows with missing values are bridged.
inline constexpr auto kGapRules =
    std::to_array<text::Named<bool>>({{"error", false}, {"bridge", true}});

/// Reads the options from `fields`, which are the track's keys. `form` says what the file's columns
/// hold. Form::plain becomes Form::polar if `columns` names an azimuth, an elevation or a distance.
/// Throws Fault.
tracks::CsvOptions read_csv_options(const Fields& fields, const tracks::ValueShape& shape,
                                    tracks::CsvOptions::Form form);

}  // namespace earshot::scene
