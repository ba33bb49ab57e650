#pragma once

#include "text/csv.h"
#include "tracks/csv_keys.h"

namespace earshot::tracks {

/// The column of each role of CsvOptions, or -1.
using Columns = std::array<int, kMostRoles>;

/// Where a file has what.
struct CsvLayout {
  Columns columns{-1, -1, -1, -1, -1};
  Cells header;
  bool is_named = false;  ///< whether the columns were found by more than their order
  std::optional<std::ptrdiff_t> most_cells;  ///< in a row
  std::optional<int> w_column;  ///< one beside x, y and z, which may make them a quaternion
  // What the headings say of the values:
  bool in_decibels = false;
  bool in_degrees = false;
  bool is_attenuation = false;
  std::vector<std::string> warnings;
};

// Both leave `rows` at the first row of data, or are empty if there is none. They throw InputError.

/// By the header's usual names, or else by the usual order.
std::optional<CsvLayout> guess_layout(text::CsvRows& rows, char separator, const ValueShape& shape,
                                      const CsvOptions& options);

/// By the options' `columns`; for a quaternion with none, by the header.
std::optional<CsvLayout> map_layout(text::CsvRows& rows, char separator, const ValueShape& shape,
                                    const CsvOptions& options);

/// The column that has this number from 1, or this heading. Throws InputError.
int find_column(const Cells& header, const std::string& name);

}  // namespace earshot::tracks
