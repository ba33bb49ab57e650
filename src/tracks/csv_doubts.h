#pragma once

#include <span>

#include "tracks/csv_layout.h"

/// Where the numbers of a CSV file, and not its headings, say that it may be misread.
namespace earshot::tracks {

/// A warning if angles of no stated unit are all small enough to be radians.
std::optional<std::string> doubt_of_radians(std::span<const Key> keys, const CsvLayout& layout,
                                            const ValueShape& shape, const CsvOptions& options);

/// Watches for commas and points in numbers.
class DecimalMarks {
 public:
  void add(std::string_view cell, std::int64_t line);

  /// After the last row: throws InputError if both marks were used. Returns a warning if every
  /// comma may separate thousands.
  [[nodiscard]] std::optional<std::string> check(char separator) const;

 private:
  std::int64_t comma_row_ = 0;  ///< the first that has one
  std::int64_t point_row_ = 0;
  std::string comma_cell_;
  bool may_be_thousands_ = true;
};

/// Which signs a column of decibels has.
struct DecibelSigns {
  bool has_positive = false;
  bool has_negative = false;
};

/// Reads from the present row to the last. A bare number counts only if the column is
/// `in_decibels`.
DecibelSigns decibel_signs(text::CsvRows rows, int column, bool in_decibels);

}  // namespace earshot::tracks
