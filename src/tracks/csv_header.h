#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "tracks/csv_keys.h"

/// What the rows above a CSV file's numbers say about its columns.
namespace earshot::tracks {

/// The column of each role of CsvOptions, or -1.
using Columns = std::array<int, kMostRoles>;

inline constexpr std::string_view kQuaternionKey =
    R"("columns": {"time": 1, "qw": 2, "qx": 3, "qy": 4, "qz": 5})";
inline constexpr std::string_view kQuaternionAdvice =
    R"(for the listener, write "orientation": {"quaternion": {"csv": ...}})";

/// The key `columns`, for time in one column and the values from another on; both count from 0.
std::string columns_key(const ValueShape& shape, int time, int first);

/// The refusal of a column, as `describe_column` gives it.
std::string in_radians(const std::string& column, bool is_polar);

/// Throws InputError, with the key to add, if a heading of time has another unit than seconds.
void refuse_other_time_unit(std::string_view heading, std::string_view prefix = "");

/// "time,x,y,z" or "time,value".
std::string_view layout_of(const ValueShape& shape);

/// "column 2, `azi`".
std::string describe_column(const Cells& header, int column);

/// A heading's name and unit: "Time (ms)", "time_ms" and "TIME [ms]" give "time" and "ms".
std::vector<std::string> words_of(std::string_view heading);

/// The place in Columns that a heading claims, or -1.
int role_of(std::string_view heading, const ValueShape& shape);

/// Whether a heading is one such as `id`, `name` or `rigid body`.
bool names_objects(std::string_view heading);

/// A row above the numbers: a title, a comment, names or units.
struct HeaderRow {
  Cells cells;
  std::int64_t line = 0;
  bool is_comment = false;
  bool may_be_prose = false;  ///< whether its cells may be the words of a sentence
};

/// Throws InputError if the rows say that these columns hold something else, such as angles or
/// milliseconds. Returns a warning if the rows have headings, and none are known.
std::optional<std::string> check_headings(const std::vector<HeaderRow>& rows,
                                          const Columns& columns, const ValueShape& shape,
                                          const CsvOptions& options);

}  // namespace earshot::tracks
