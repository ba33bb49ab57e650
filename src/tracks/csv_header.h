#pragma once

#include <vector>

#include "tracks/csv_layout.h"

/// What the rows above a CSV file's numbers say about its columns.
namespace earshot::tracks {

/// A row above the numbers: a title, a comment, names or units.
struct HeaderRow {
  Cells cells;
  std::int64_t line = 0;
  bool is_comment = false;
  bool may_be_prose = false;  ///< whether its cells may be the words of a sentence
  bool is_header = false;     ///< whether the columns were found by its headings
};

/// Holds the columns of `layout` against the `rows` above them, whether the columns were guessed or
/// named, and notes there the units and any warnings. Throws InputError if the columns hold
/// something else, such as milliseconds.
void check_headings(const std::vector<HeaderRow>& rows, const Cells& first_row,
                    const ValueShape& shape, const CsvOptions& options, CsvLayout& layout);

}  // namespace earshot::tracks
