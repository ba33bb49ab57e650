#include "tracks/csv_cells.h"

#include <algorithm>

#include "math/portable.h"
#include "text/csv.h"
#include "text/words.h"

namespace earshot::tracks {

std::optional<double> parse_decibels(std::string_view text) {
  text = text::trim(text);
  if (text.size() < 2 || !text::equal_ignoring_case(text.substr(text.size() - 2), "db")) {
    return std::nullopt;
  }
  text.remove_suffix(2);
  if (text::equal_ignoring_case(text::trim(text), "-inf")) return 0;
  const auto decibels = text::parse_number(text);
  return decibels ? std::optional(portable::decibels_to_gain(*decibels)) : std::nullopt;
}

std::optional<double> cell_number(std::string_view cell) {
  if (cell.find(',') == std::string_view::npos) return text::parse_number(cell);
  std::string with_point(cell);
  std::ranges::replace(with_point, ',', '.');
  return text::parse_number(with_point);
}

bool is_number(const std::string& cell) { return cell_number(cell) || parse_decibels(cell); }

bool has_failed_formula(const Cells& cells) {
  const std::string& first = cells.front();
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

// Commas come last, as they may be decimal.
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
