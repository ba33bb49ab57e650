#include "tracks/csv_keys.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "math/portable.h"
#include "text/csv.h"
#include "text/errors.h"
#include "text/escape.h"
#include "text/words.h"
#include "tracks/limits.h"

namespace earshot::tracks {
namespace {

using Cells = std::vector<std::string>;

/// The separator, and the header with it, is found within this many rows.
constexpr int kRowsSniffed = 50;

std::optional<double> cell_number(std::string_view cell) {
  if (cell.find(',') == std::string_view::npos) return text::parse_number(cell);
  std::string with_point(cell);
  std::ranges::replace(with_point, ',', '.');
  return text::parse_number(with_point);
}

bool is_number(const std::string& cell) { return cell_number(cell) || parse_decibels(cell); }

/// Whether a row of numbers begins with what a spreadsheet writes for a failed formula or a narrow
/// column: `#DIV/0!`, `#N/A`, `####`, or the same in another language.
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

/// The separator that makes numbers of the most cells. Commas come last, as they may be decimal.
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

/// A header cell's name and unit: "Time (ms)", "time_ms" and "TIME [ms]" give "time" and "ms".
std::vector<std::string> words_of(std::string_view heading) {
  std::vector<std::string> words(1);
  for (const char letter : text::lowercase(heading)) {
    const bool in_word = std::string_view(" _-./#()[]").find(letter) == std::string_view::npos;
    if (in_word) words.back() += letter;
    if (!in_word && !words.back().empty()) words.emplace_back();
  }
  if (words.size() > 1 && words.back().empty()) words.pop_back();
  return words;
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> choices) {
  return std::ranges::find(choices, word) != choices.end();
}

class KeyParser {
 public:
  KeyParser(std::string_view text, const ValueShape& shape)
      : rows_(text, find_separator(text)), shape_(shape), width_(shape.is_vector ? 4 : 2) {}

  std::vector<Key> parse(std::size_t expected_rows) {
    std::vector<Key> keys;
    keys.reserve(expected_rows);
    while (rows_.next()) {
      const Cells& cells = rows_.cells();
      if (keys.empty() && !begins_data(cells)) continue;
      if (is_skipped(cells)) continue;
      const Key key = read_key(cells);
      if (!keys.empty() && key.time < keys.back().time) {
        fail(fmt::format("time goes backwards, from {} to {}; sort the rows", keys.back().time,
                         key.time));
      }
      keys.push_back(key);
    }
    if (keys.empty()) throw InputError(fmt::format("there are no rows of {}", layout()));
    if (comma_row_ > 0 && point_row_ > 0) {
      throw InputError(
          fmt::format("row {} has a decimal comma and row {} a decimal point; use one, "
                      "and no thousands separators",
                      comma_row_, point_row_));
    }
    return keys;
  }

 private:
  [[nodiscard]] std::string_view layout() const {
    return shape_.is_vector ? "time,x,y,z" : "time,value";
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("row {}: {}", rows_.line(), cause));
  }

  /// Passes over titles, takes note of a header, and settles the columns at the first row of data.
  bool begins_data(const Cells& cells) {
    if (std::ranges::all_of(cells, &std::string::empty)) return false;
    const auto numbers = std::ranges::count_if(cells, is_number);
    const bool is_title =
        !named_ && numbers < 2 && !is_number(cells.front()) && !has_failed_formula(cells);
    if (is_comment(cells) || is_title || numbers == 0) {
      if (!is_comment(cells) || !named_) read_header(cells);
      return false;
    }
    if (!named_) use_columns_in_order(cells);
    return true;
  }

  [[nodiscard]] int role_of(const std::vector<std::string>& words) const {
    if (is_one_of(words.front(), {"time", "t", "seconds", "sec", "timestamp"})) return 0;
    if (!shape_.is_vector)
      return words == words_of(shape_.name) || words.front() == "value" ? 1 : -1;
    const bool prefixed =
        words.size() > 1 && words.front().size() >= 3 && shape_.name.starts_with(words.front());
    const std::string& axis = words[prefixed ? 1 : 0];
    return is_one_of(axis, {"x", "y", "z"}) ? 1 + (axis[0] - 'x') : -1;
  }

  void read_header(Cells cells) {
    if (cells.front() == "#") cells.erase(cells.begin());
    std::array<int, 4> found{-1, -1, -1, -1};
    bool twice = false;
    for (int column = 0; column < std::ssize(cells); ++column) {
      const int role = role_of(words_of(cells[column]));
      if (role >= 0) twice |= std::exchange(found[role], column) >= 0;
    }
    const auto known = std::ranges::count_if(found, [](int column) { return column >= 0; });
    if (known < width_) {
      if (!named_ && !cells.empty() && !cells.front().starts_with('#')) header_ = cells;
      return;
    }
    if (twice) fail(fmt::format("the header names a column of {} twice", layout()));
    named_ = true;
    header_ = cells;
    columns_ = found;
    check_units();
  }

  /// A header that does not name every column must not contradict their usual order.
  void use_columns_in_order(const Cells& cells) {
    int first = 0;
    while (cells[first].empty() && (header_.empty() || header_.front().empty())) ++first;
    for (int role = 0; role < width_; ++role) columns_[role] = first + role;
    for (int column = 0; column < std::ssize(header_) && std::ssize(header_) >= width_; ++column) {
      const std::vector<std::string> words = words_of(header_[column]);
      const int role = role_of(words);
      const bool other =
          is_one_of(words.front(), {"frame", "frames", "azimuth", "az", "lat", "latitude"});
      if ((role >= 0 && column != columns_[role]) ||
          (other && (shape_.is_vector || column == first))) {
        fail(fmt::format("the header above does not fit {}; give the columns those names",
                         layout()));
      }
    }
    if (std::ssize(header_) >= width_) check_units();
  }

  void check_units() {
    const auto unit_of = [this](int role) {
      return columns_[role] < std::ssize(header_) ? words_of(header_[columns_[role]]).back() : "";
    };
    if (is_one_of(unit_of(0),
                  {"ms", "msec", "milliseconds", "us", "ns", "min", "frames", "samples"})) {
      fail(fmt::format("the header gives time in {}; convert it to seconds", unit_of(0)));
    }
    in_decibels_ = shape_.is_gain && unit_of(1) == "db";
  }

  Key read_key(const Cells& cells) {
    auto used = std::ssize(cells);
    while (cells[used - 1].empty()) --used;
    if (used > (named_ ? std::ssize(header_) : columns_[width_ - 1] + 1)) {
      fail(
          fmt::format("{} cells are too many for {}; name the columns in a header, and with "
                      "decimal commas separate cells by semicolons",
                      used, layout()));
    }
    Key key{read_cell(cells, 0), {read_cell(cells, 1)}};
    if (shape_.is_vector) key.value = {key.value.x, read_cell(cells, 2), read_cell(cells, 3)};
    return key;
  }

  double read_cell(const Cells& cells, int role) {
    constexpr std::array<std::string_view, 4> kVectorRoles{"time", "x", "y", "z"};
    const std::string_view name = shape_.is_vector || role == 0 ? kVectorRoles[role] : "value";
    const int column = columns_[role];
    if (column >= std::ssize(cells) || cells[column].empty()) {
      fail(fmt::format("the cell for {} is empty or missing; rows are {}", name, layout()));
    }
    const std::string& cell = cells[column];
    std::optional<double> value = cell_number(cell);
    if (role > 0 && value && in_decibels_) value = portable::decibels_to_gain(*value);
    if (role > 0 && !value && shape_.is_gain) value = parse_decibels(cell);
    if (!value) fail(fmt::format("{} is {}, which is not a number", name, text::backticked(cell)));
    if (comma_row_ == 0 && cell.find(',') != std::string::npos) comma_row_ = rows_.line();
    if (point_row_ == 0 && cell.find('.') != std::string::npos) point_row_ = rows_.line();
    const double min = role == 0 ? -kMaxKeySeconds : shape_.min;
    const double max = role == 0 ? kMaxKeySeconds : shape_.max;
    if (*value < min || *value > max) {
      fail(fmt::format("{} is {}, but must be {}", name, *value, describe_range(min, max)));
    }
    return *value;
  }

  text::CsvRows rows_;
  ValueShape shape_;
  int width_;
  Cells header_;
  bool named_ = false;  ///< whether the header names every column that is needed
  bool in_decibels_ = false;
  std::array<int, 4> columns_{};  ///< of time, then of the values
  std::int64_t comma_row_ = 0;
  std::int64_t point_row_ = 0;
};

}  // namespace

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

std::vector<Key> parse_csv_keys(std::string_view text, const ValueShape& shape) {
  const auto rows = std::ranges::count(text, '\n');
  if (rows > kMaxCsvRows)
    throw InputError(fmt::format("it has more than the limit of {} rows", kMaxCsvRows));
  return KeyParser(text, shape).parse(rows + 1);
}

}  // namespace earshot::tracks
