#pragma once

#include "text/csv.h"
#include "tracks/csv_keys.h"

namespace earshot::tracks {

/// For each role, its column from 0, or -1 if it has none. A role is what a column is used for:
/// role 0 is time, and roles 1 to 4 are the components of the value.
using Columns = std::array<int, kMostRoles>;

/// Which columns of a track's CSV file hold what, and what its header says about them.
struct CsvLayout {
  Columns columns{-1, -1, -1, -1, -1};
  Cells header;
  /// Whether headings or the user chose the columns, and not just their order.
  bool is_named = false;
  std::optional<std::ptrdiff_t> most_cells;  ///< the most cells that a row of data may have
  /// A `w` column beside x, y and z, which may make them a quaternion.
  std::optional<int> w_column;
  // What the headings say about the values:
  bool in_decibels = false;
  bool in_degrees = false;
  bool is_attenuation = false;
  std::vector<std::string> warnings;
};

// The next two functions find a file's layout, and leave `rows` at the first row of data. They
// return empty if there is no such row, and throw InputError for a header that does not fit.

/// Finds the columns by the usual names in the header, or else takes them in the default order.
std::optional<CsvLayout> guess_layout(text::CsvRows& rows, char separator, const ValueShape& shape,
                                      const CsvOptions& options);

/// Finds the columns that `options.columns` names. For a quaternion without that option, it finds
/// them by the header.
std::optional<CsvLayout> map_layout(text::CsvRows& rows, char separator, const ValueShape& shape,
                                    const CsvOptions& options);

/// The index of the column that `name` gives, as a heading or as a number from 1. Throws InputError
/// if no column has that heading, or several do.
int find_column(const Cells& header, const std::string& name);

}  // namespace earshot::tracks
