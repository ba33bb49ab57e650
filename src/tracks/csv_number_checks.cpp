#include "tracks/csv_number_checks.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "errors/errors.h"
#include "text/escape.h"
#include "tracks/csv_advice.h"

namespace earshot::tracks {

std::optional<std::string> radians_warning(std::span<const Key> keys, const CsvLayout& layout,
                                           const ValueShape& shape, const CsvOptions& options) {
  constexpr double kFullTurn = 6.3;  // radians, rounded up
  const bool is_polar = options.form == CsvForm::polar;
  if (layout.in_degrees || (!is_polar && (!shape.is_angle() || options.scale))) return std::nullopt;
  double largest = 0;
  bool has_fraction = false;
  for (const Key& key : keys) {
    for (const double angle : {key.value.x, key.value.y}) {
      largest = std::max(largest, std::abs(angle));
      has_fraction = has_fraction || angle != std::floor(angle);
    }
  }
  if (largest > kFullTurn || !has_fraction) return std::nullopt;
  // The advice names the first angle that has a column: role 1, or else role 2, the elevation.
  return fmt::format(
      "no angle is beyond {:.3g}, so they may be radians, but they are taken as degrees; for "
      "radians, {}; for degrees, {}",
      largest,
      advice_to_scale(kRadiansToDegrees, layout.columns, layout.columns[1] >= 0 ? 1 : 2,
                      options.form),
      is_polar ? "put (deg) in their headings" : R"(add "scale": 1)");
}

void DecimalMarks::add(std::string_view cell, std::int64_t line) {
  if (point_row_ == 0 && cell.find('.') != std::string_view::npos) point_row_ = line;
  if (cell.find(',') == std::string_view::npos) return;
  may_be_thousands_ = may_be_thousands_ && may_have_thousands(cell);
  if (comma_row_ > 0) return;
  comma_row_ = line;
  comma_cell_ = cell;
}

std::optional<std::string> DecimalMarks::check(char separator) const {
  if (comma_row_ > 0 && point_row_ > 0) {
    throw InputError(
        fmt::format("row {} has a decimal comma and row {} a decimal point; use one, and no "
                    "thousands separators",
                    comma_row_, point_row_));
  }
  // A spreadsheet separates cells with semicolons when its commas are decimal.
  if (comma_row_ == 0 || !may_be_thousands_ || separator == ';') return std::nullopt;
  return fmt::format(
      "row {}: the comma in {} is taken as decimal; if it separates thousands, remove such commas, "
      "and if not, write points",
      comma_row_, text::backticked(comma_cell_));
}

DecibelSigns decibel_signs(text::CsvRows rows, int column, bool in_decibels) {
  DecibelSigns signs;
  for (bool has_row = true; has_row; has_row = rows.next()) {
    const Cells& cells = rows.cells();
    if (is_skipped(cells) || column >= std::ssize(cells)) continue;
    const double decibels = cell_decibels(cells[column], in_decibels).value_or(0);
    signs.has_positive = signs.has_positive || decibels > 0;
    signs.has_negative = signs.has_negative || decibels < 0;
  }
  return signs;
}

}  // namespace earshot::tracks
