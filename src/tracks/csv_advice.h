#pragma once

#include <string>

#include "tracks/csv_layout.h"

/// Builds the advice in messages about a track's CSV file. It suggests JSON keys for the scene,
/// such as `"columns": {...}`, which are worked out for the file at hand so that they can be pasted
/// in. A role is what a column is used for (see csv_options.h), and a ValueShape describes the
/// track.
namespace earshot::tracks {

/// The default order of the columns: "time,x,y,z", "time,value" or "distance,gain".
std::string_view layout_of(const ValueShape& shape);

/// The name of a role in the scene's `columns` key.
std::string_view role_name(int role, const ValueShape& shape, CsvForm form);

/// A column for a message, such as "column 2, `azi`".
std::string describe_column(const Cells& header, int column);

/// The JSON text of the `columns` key that selects these columns.
std::string columns_key(const Columns& columns, const ValueShape& shape, CsvForm form);

/// Assigns to each role of `form` a column whose heading plainly means it, if there is one. The
/// columns of values are looked for from column `first` on.
Columns claimed_columns(const Cells& header, const ValueShape& shape, CsvForm form, int first = 0);

/// The `columns` key that most likely reads a file with this header, which may be empty, and this
/// row of data. If the file seems to have no time column, it also suggests a `rate`.
std::string likely_columns_key(const Cells& header, const Cells& row, const ValueShape& shape,
                               const CsvOptions& options, int first = 0);

/// Advice for when the column chosen for `role`, one of x, y and z, is headed as an angle or a
/// rotation.
std::string advice_for_rotation(const Cells& header, const Cells& row, const Columns& columns,
                                int role, const ValueShape& shape, const CsvOptions& options);

/// Advice on how to multiply the angles in the column of `role` by `scale`.
std::string advice_to_scale(std::string_view scale, const Columns& columns, int role, CsvForm form);

inline constexpr std::string_view kRadiansToDegrees = "57.29578";
inline constexpr std::string_view kQuaternionAdvice =
    R"(for the listener, write "orientation": {"quaternion": {"csv": ...}})";

}  // namespace earshot::tracks
