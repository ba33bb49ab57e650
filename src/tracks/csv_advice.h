#pragma once

#include <string>

#include "tracks/csv_layout.h"

/// The parts of messages about a CSV file that name its columns. The keys in them are made for the
/// file at hand, so that they work when they are pasted into the scene.
namespace earshot::tracks {

/// "time,x,y,z", "time,value" or "distance,gain".
std::string_view layout_of(const ValueShape& shape);

/// The name of a role in `columns`.
std::string_view role_name(int role, const ValueShape& shape, CsvForm form);

/// "column 2, `azi`".
std::string describe_column(const Cells& header, int column);

/// The key `columns` for these columns.
std::string columns_key(const Columns& columns, const ValueShape& shape, CsvForm form);

/// The columns whose headings plainly mean the roles of `form`. The values are sought from the
/// column `first` on.
Columns claimed_columns(const Cells& header, const ValueShape& shape, CsvForm form, int first = 0);

/// The key `columns` that most likely reads a file with this header, which may be empty, and this
/// row of data. A `rate` follows if the file seems to have no time column.
std::string likely_columns_key(const Cells& header, const Cells& row, const ValueShape& shape,
                               const CsvOptions& options, int first = 0);

/// What to do with a file whose column for a role of x, y and z holds an angle or a rotation.
std::string advice_for_turn(const Cells& header, const Cells& row, const Columns& columns, int role,
                            const ValueShape& shape, const CsvOptions& options);

/// How to multiply the angles of a role by `scale`.
std::string advice_to_scale(std::string_view scale, const Columns& columns, int role, CsvForm form);

inline constexpr std::string_view kRadiansToDegrees = "57.29578";
inline constexpr std::string_view kQuaternionAdvice =
    R"(for the listener, write "orientation": {"quaternion": {"csv": ...}})";

}  // namespace earshot::tracks
