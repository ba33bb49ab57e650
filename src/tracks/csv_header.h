#pragma once

#include <vector>

#include "tracks/csv_layout.h"

/// Checks the rows above a track's CSV data for what they say about its columns, such as their
/// units.
namespace earshot::tracks {

/// A row above the data: a title, a comment, column names or units.
struct HeaderRow {
  Cells cells;
  std::int64_t line = 0;
  bool is_comment = false;
  bool may_be_prose = false;  ///< whether its cells may be the words of a sentence
  bool is_header = false;     ///< whether this is the row whose headings located the columns
};

/// Checks the columns of `layout`, whether guessed or named by the user, against the `rows` above
/// the data. `first_row` is the first row of data. Records units and warnings in `layout`. Throws
/// InputError if a heading shows that its column would be misread, as with times in milliseconds.
void check_headings(const std::vector<HeaderRow>& rows, const Cells& first_row,
                    const ValueShape& shape, const CsvOptions& options, CsvLayout& layout);

}  // namespace earshot::tracks
