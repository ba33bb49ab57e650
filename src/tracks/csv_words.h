#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tracks/csv_keys.h"

/// What the words of one heading in a CSV file mean.
namespace earshot::tracks {

using Words = std::vector<std::string>;

/// The units of a time that is counted, and so needs a rate.
inline constexpr std::string_view kCountedUnits = "frame frames samples ticks";

/// A heading's name and unit: "Time (ms)", "time_ms" and "TIME [ms]" give "time" and "ms".
Words words_of(std::string_view heading);

/// Finer than words_of: "headRotX2" gives "head", "rot" and "x". Empty if there are no letters.
Words tokens_of(std::string_view heading);

/// Whether `word` is among `choices`, which have spaces between them.
bool is_among(std::string_view word, std::string_view choices);

/// Whether any token of the heading is among `choices`.
bool mentions(std::string_view heading, std::string_view choices);

/// The last token of a heading, where its unit stands if it has one; or empty.
std::string unit_of(std::string_view heading);

/// The unit of a heading of time, if that is not seconds; or empty.
std::string other_time_unit(std::string_view heading);

/// Whether a cell holds nothing but units, as in a row below the names.
bool is_unit(std::string_view cell);

/// The role that a heading claims by its exact name: 0 for time, and the values from 1; or -1.
int role_of(std::string_view heading, const ValueShape& shape);

/// Whether a heading plainly means what the keys lie along: time, or a curve's distance.
bool names_axis(std::string_view heading, const ValueShape& shape);

/// Whether a heading, though it may not be exact, plainly means the usual content of a role. A
/// blank one fits the time.
bool fits(std::string_view heading, int role, const ValueShape& shape);

/// What a heading names that is no length: "an angle", "a rotation" or "a quaternion"; or empty.
/// An elevation may be a height, so it does not count.
std::string_view kind_of_turn(std::string_view heading);

/// The letter in a heading such as `qw`, `rotX` or `Y Rotation`; or 0.
char axis_letter(std::string_view heading);

/// Whether a heading is one such as `id`, `name` or `rigid body`.
bool names_objects(std::string_view heading);

}  // namespace earshot::tracks
