#include "tracks/csv_cells.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "math/portable.h"
#include "text/csv.h"
#include "text/words.h"

namespace earshot::tracks {

std::optional<double> cell_decibels(std::string_view cell, bool in_decibels) {
  cell = text::trim(cell);
  const bool has_unit =
      cell.size() >= 2 && text::equal_ignoring_case(cell.substr(cell.size() - 2), "db");
  if (!has_unit && !in_decibels) return std::nullopt;
  if (has_unit) cell = text::trim(cell.substr(0, cell.size() - 2));
  if (text::equal_ignoring_case(cell, "-inf")) return -INFINITY;
  return has_unit ? text::parse_number(cell) : cell_number(cell);
}

double gain_of(double decibels) {
  return std::isinf(decibels) ? 0 : portable::decibels_to_gain(decibels);
}

std::optional<double> parse_decibels(std::string_view text) {
  const auto decibels = cell_decibels(text, /*in_decibels=*/false);
  return decibels ? std::optional(gain_of(*decibels)) : std::nullopt;
}

std::optional<double> cell_number(std::string_view cell) {
  if (cell.find(',') == std::string_view::npos) return text::parse_number(cell);
  std::string with_point(cell);
  std::ranges::replace(with_point, ',', '.');
  return text::parse_number(with_point);
}

bool is_number(const std::string& cell) { return cell_number(cell) || parse_decibels(cell); }

bool marks_gap(const std::string& cell) {
  return std::ranges::any_of(
      std::array{"nan", "-nan", "na", "n/a", "#n/a", "null", "none"},
      [&](const char* mark) { return text::equal_ignoring_case(cell, mark); });
}

std::string_view advice_for_cell(const std::string& cell) {
  if (marks_gap(cell)) return R"(to pass over such rows, add "gaps": "bridge")";
  if (cell.starts_with("```")) return "remove the ``` lines around the rows";
  if (cell.find(':') != std::string::npos) return "convert times of day and dates to seconds";
  if (cell.find_first_of("0123456789") == std::string::npos || cell.starts_with('#'))
    return "correct the cell, or remove the row";
  return "write it like -1234.5, with no unit and no separator between thousands";
}

bool may_have_thousands(std::string_view cell) {
  if (cell.starts_with('-')) cell.remove_prefix(1);
  const std::size_t comma = cell.find(',');
  return comma >= 1 && comma <= 3 && cell.size() == comma + 4 && cell.front() != '0';
}

bool has_failed_formula(const Cells& cells) {
  const std::string& first = cells.front();
  // A failed formula is told from a comment by having no space and no lower-case letter. A `#`
  // before a number is a row that was commented out.
  return first.size() > 2 && first.starts_with('#') && !is_number(first.substr(1)) &&
         std::ranges::none_of(first, [](char c) { return c == ' ' || (c >= 'a' && c <= 'z'); }) &&
         std::ranges::any_of(cells, is_number);
}

bool is_comment(const Cells& cells) {
  return cells.front().starts_with('#') && !has_failed_formula(cells);
}

bool is_skipped(const Cells& cells) {
  return is_comment(cells) || std::ranges::all_of(cells, &std::string::empty);
}

// The comma is tried last, and so loses ties, because commas may be decimal marks.
char find_separator(std::string_view text) {
  char best = ',';
  std::ptrdiff_t best_score = 0;
  for (const char separator : {'\t', ';', '|', ' ', ','}) {
    text::CsvRows rows(text.substr(0, 1 << 16), separator);
    std::ptrdiff_t score = 0;
    for (int row = 0; row < kRowsSniffed && rows.next(); ++row) {
      const auto numbers = std::ranges::count_if(rows.cells(), is_number);
      score += numbers >= 2 ? numbers : 0;
    }
    if (score > best_score) {
      best_score = score;
      best = separator;
    }
  }
  return best;
}

}  // namespace earshot::tracks
