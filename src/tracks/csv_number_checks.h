#pragma once

#include <span>

#include "tracks/csv_layout.h"

/// Checks on the numbers in a track's CSV file, as opposed to its headings, for signs that the file
/// is being misread.
namespace earshot::tracks {

/// A warning if the angles have no stated unit, and are all small enough to be radians.
std::optional<std::string> radians_warning(std::span<const Key> keys, const CsvLayout& layout,
                                           const ValueShape& shape, const CsvOptions& options);

/// Records whether a file's numbers use decimal commas or decimal points.
class DecimalMarks {
 public:
  void add(std::string_view cell, std::int64_t line);

  /// Call after the last row. Throws InputError if both marks were used. Returns a warning if every
  /// comma could be a thousands separator.
  [[nodiscard]] std::optional<std::string> check(char separator) const;

 private:
  std::int64_t comma_row_ = 0;  ///< the first line with a comma; 0 for none
  std::int64_t point_row_ = 0;  ///< the first line with a point; 0 for none
  std::string comma_cell_;
  bool may_be_thousands_ = true;
};

/// Which signs occur in a column of decibels.
struct DecibelSigns {
  bool has_positive = false;
  bool has_negative = false;
};

/// Scans `column` from the current row to the last. A number without "dB" counts only if the column
/// is `in_decibels`.
DecibelSigns decibel_signs(text::CsvRows rows, int column, bool in_decibels);

}  // namespace earshot::tracks
