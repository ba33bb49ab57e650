#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tracks/csv_keys.h"

/// Works out what a column's heading in a track's CSV file means: its role (see csv_options.h) and
/// its unit. A list of `choices` is a string of words with spaces between them.
namespace earshot::tracks {

using Words = std::vector<std::string>;

/// The units of time that are counts, and so need a rate to become seconds.
inline constexpr std::string_view kCountedUnits = "frame frames samples ticks";

/// Splits a heading into lower-case words: "Time (ms)", "time_ms" and "TIME [ms]" all give "time"
/// and "ms". The result has at least one word, which may be empty.
Words words_of(std::string_view heading);

/// Splits a heading into tokens. These are like the words of words_of, but camel case is split too,
/// and digits are dropped: "headRotX2" gives "head", "rot" and "x". Empty if the heading has no
/// letters.
Words tokens_of(std::string_view heading);

/// Whether `word` is one of `choices`.
bool is_among(std::string_view word, std::string_view choices);

/// Whether any token of the heading is among `choices`.
bool mentions(std::string_view heading, std::string_view choices);

/// The last token of a heading, which is where a unit would be; empty if there is no token.
std::string unit_of(std::string_view heading);

/// The unit of time in a heading, if it has one other than seconds; otherwise empty.
std::string other_time_unit(std::string_view heading);

/// Whether a cell holds nothing but units, as in a row of units below the column names.
bool is_unit(std::string_view cell);

/// The role that a heading names exactly: 0 for time, 1 and up for the values, or -1 for none.
int role_of(std::string_view heading, const ValueShape& shape);

/// Whether a heading plainly means the independent variable: time, or a curve's distance.
bool names_axis(std::string_view heading, const ValueShape& shape);

/// A looser test than role_of: whether a heading plainly means the usual content of a role. A blank
/// heading fits the time.
bool fits(std::string_view heading, int role, const ValueShape& shape);

/// If a heading names something rotational and not a length, returns "an angle", "a rotation" or "a
/// quaternion"; otherwise empty. An elevation may be a height, so it does not count.
std::string_view kind_of_rotation(std::string_view heading);

/// The axis, from 'w' to 'z', in a heading such as `qw`, `rotX` or `Y Rotation`; 0 if there is
/// none.
char axis_letter(std::string_view heading);

/// Whether a heading suggests a column that identifies objects, such as `id`, `name` or `rigid
/// body`.
bool names_objects(std::string_view heading);

}  // namespace earshot::tracks
