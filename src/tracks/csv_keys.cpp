#include "tracks/csv_keys.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "math/portable.h"
#include "text/csv.h"
#include "text/errors.h"
#include "text/escape.h"
#include "text/words.h"
#include "tracks/csv_header.h"
#include "tracks/csv_objects.h"
#include "tracks/limits.h"

namespace earshot::tracks {
namespace {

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

/// The columns that a row names, with -1 for each that it does not.
struct NamedColumns {
  NamedColumns(const Cells& cells, const ValueShape& shape) {
    for (int column = 0; column < std::ssize(cells); ++column) {
      const int role = role_of(cells[column], shape);
      if (role < 0) continue;
      const int earlier = std::exchange(columns[role], column);
      if (earlier >= 0 && !twice) twice = {earlier, column};
    }
    are_all = std::ranges::count(columns, -1) == (shape.is_vector ? 0 : 2);
  }

  Columns columns{-1, -1, -1, -1};
  bool are_all = false;
  std::optional<std::array<int, 2>> twice;  ///< two columns of one name
};

/// The line of a header that names every column, if no row above it begins with a number; or 0.
/// Those rows are a preamble, however many numbers they hold.
std::int64_t find_header_line(text::CsvRows rows, const ValueShape& shape) {
  for (int row = 0; row < kRowsSniffed && rows.next(); ++row) {
    const Cells& cells = rows.cells();
    const auto first = std::ranges::find_if_not(cells, &std::string::empty);
    if (first == cells.end()) continue;
    if (is_number(*first)) break;
    if (NamedColumns(cells, shape).are_all) return rows.line();
  }
  return 0;
}

class KeyParser {
 public:
  KeyParser(std::string_view text, const ValueShape& shape)
      : separator_(find_separator(text)),
        rows_(text, separator_),
        shape_(shape),
        width_(shape.is_vector ? 4 : 2),
        header_line_(find_header_line(rows_, shape)) {}

  CsvKeys parse(std::size_t expected_rows) {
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
    check_w_column();
    if (std::ranges::none_of(objects_, &ObjectColumn::has_one_value))
      warn(check_repeated_times(keys));
    for (const ObjectColumn& column : objects_) warn(column.doubt());
    return {std::move(keys), std::move(warnings_)};
  }

 private:
  [[nodiscard]] std::string_view layout() const { return layout_of(shape_); }

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("row {}: {}", rows_.line(), cause));
  }

  void warn(std::optional<std::string> warning) {
    if (warning) warnings_.push_back(std::move(*warning));
  }

  /// Passes over titles, takes note of a header, and settles the columns at the first row of data.
  bool begins_data(const Cells& cells) {
    if (std::ranges::all_of(cells, &std::string::empty)) return false;
    const auto numbers = std::ranges::count_if(cells, is_number);
    const bool is_title =
        !named_ && numbers < 2 && !is_number(cells.front()) && !has_failed_formula(cells);
    if (is_comment(cells) || is_title || numbers == 0 || rows_.line() < header_line_) {
      if (!is_comment(cells) || !named_) read_header(cells);
      return false;
    }
    settle_columns(cells);
    return true;
  }

  void read_header(Cells cells) {
    const bool in_comment = is_comment(cells);
    if (cells.front() == "#") cells.erase(cells.begin());
    const NamedColumns found(cells, shape_);
    if (found.are_all) {
      if (found.twice) refuse_twice(cells, *found.twice);
      named_ = true;
      columns_ = found.columns;
      // Beside a header that names every column, a comment is just a comment.
      std::erase_if(above_, [](const HeaderRow& row) { return row.is_comment; });
    }
    if (found.are_all || (!named_ && !cells.empty() && !cells.front().starts_with('#')))
      header_ = cells;
    if (std::ssize(above_) == kRowsSniffed) above_.erase(above_.begin());
    above_.push_back({std::move(cells), rows_.line(), in_comment, in_comment || separator_ == ' '});
  }

  [[noreturn]] void refuse_twice(const Cells& header, const std::array<int, 2>& columns) const {
    // Motion capture programs say in a row above what each x, y and z belongs to.
    const auto describe = [&](int column) {
      const bool has_group = !above_.empty() && column < std::ssize(above_.back().cells) &&
                             !above_.back().cells[column].empty();
      return describe_column(header, column) +
             (has_group ? " under " + text::backticked(above_.back().cells[column]) : "");
    };
    fail(fmt::format("the header names a column of {} twice, in {}, and {}; keep those of one {}",
                     layout(), describe(columns[0]), describe(columns[1]), shape_.name));
  }

  void settle_columns(const Cells& first_row) {
    if (!named_) {
      int first = 0;
      while (first_row[first].empty() && (header_.empty() || header_.front().empty())) ++first;
      for (int role = 0; role < width_; ++role) columns_[role] = first + role;
      fit_comments_to(first_row);
    }
    const std::optional<std::string> doubt = check_headings(above_, columns_, shape_);
    if (!named_) warn(doubt);
    if (std::ssize(header_) < width_) return;
    if (!named_) check_order();
    in_decibels_ = shape_.is_gain && columns_[1] < std::ssize(header_) &&
                   words_of(header_[columns_[1]]).back() == "db";
    for (int column = 0; named_ && column < std::ssize(header_); ++column) {
      if (names_objects(header_[column])) objects_.emplace_back(header_, column);
      if (shape_.is_vector && text::equal_ignoring_case(header_[column], "w") &&
          (column + 1 == columns_[1] || column - 1 == columns_[3])) {
        w_column_ = column;
      }
    }
  }

  /// A comment can be a header if it has a cell, or a word, for each cell of the rows.
  void fit_comments_to(const Cells& first_row) {
    for (HeaderRow& row : above_) {
      if (!row.is_comment || row.cells.size() != 1) continue;
      const std::string comment =
          row.cells.front().substr(row.cells.front().starts_with('#') ? 1 : 0);
      text::CsvRows words(comment, comment.find(',') == std::string::npos ? ' ' : ',');
      if (words.next()) row.cells = words.cells();
    }
    std::erase_if(above_, [&](const HeaderRow& row) {
      return row.is_comment && row.cells.size() != first_row.size();
    });
  }

  /// A header that does not name every column must not contradict their usual order.
  void check_order() const {
    constexpr std::array kOthers{"frame", "frames", "azimuth", "az", "lat", "latitude"};
    for (int column = 0; column < std::ssize(header_); ++column) {
      const int role = role_of(header_[column], shape_);
      const bool other = std::ranges::count(kOthers, words_of(header_[column]).front()) > 0;
      if ((role >= 0 && column != columns_[role]) ||
          (other && (shape_.is_vector || column == columns_[0]))) {
        fail(fmt::format("the header above does not fit {} at {}; give the columns those names",
                         layout(), describe_column(header_, column)));
      }
    }
  }

  /// A `w` beside x, y and z makes them a quaternion, unless their lengths say otherwise.
  void check_w_column() {
    if (!w_column_) return;
    const std::string column = describe_column(header_, *w_column_);
    if (all_of_length_one_) {
      throw InputError(fmt::format(
          "with {}, the columns x, y and z are a quaternion, not a {}; convert it to a file each "
          "for `yaw`, `pitch` and `roll`",
          column, shape_.name));
    }
    warn(
        fmt::format("{}, suggests a quaternion, but x, y and z are taken as a {}; if that is "
                    "right, rename the column",
                    column, shape_.name));
  }

  Key read_key(const Cells& cells) {
    auto used = std::ssize(cells);
    while (cells[used - 1].empty()) --used;
    refuse_time_stamp(cells);
    if (used > (named_ ? std::ssize(header_) : columns_[width_ - 1] + 1)) {
      fail(
          fmt::format("{} cells are too many for {}; name the columns in a header, and with "
                      "decimal commas separate cells by semicolons",
                      used, layout()));
    }
    Key key{read_cell(cells, 0)};
    for (ObjectColumn& column : objects_) {
      if (const auto cause = column.add(cells, key.time)) fail(*cause);
    }
    key.value = {read_cell(cells, 1)};
    if (shape_.is_vector) key.value = {key.value.x, read_cell(cells, 2), read_cell(cells, 3)};
    if (w_column_ && all_of_length_one_) {
      constexpr double kRounding = 0.1;
      const double w = *w_column_ < used ? cell_number(cells[*w_column_]).value_or(0) : 0;
      all_of_length_one_ = std::abs(w * w + dot(key.value, key.value) - 1) < kRounding;
    }
    return key;
  }

  /// Such a log has other faults too, as a rule, but this one says the most about it.
  void refuse_time_stamp(const Cells& cells) {
    if (std::exchange(past_first_row_, true) || columns_[0] >= std::ssize(cells)) return;
    const std::string& time = cells[columns_[0]];
    if (cell_number(time).value_or(0) <= kMaxKeySeconds) return;
    fail(fmt::format(
        "time is {}, which looks like a clock's time stamp; subtract the first row's time, so "
        "that rows of {} count seconds from the scene's start",
        text::backticked(time), layout()));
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

  char separator_;
  text::CsvRows rows_;
  ValueShape shape_;
  int width_;
  std::int64_t header_line_;
  std::vector<HeaderRow> above_;  ///< the last rows before the data
  Cells header_;
  bool named_ = false;  ///< whether the header names every column that is needed
  bool in_decibels_ = false;
  Columns columns_{};
  std::vector<ObjectColumn> objects_;
  std::optional<int> w_column_;
  bool all_of_length_one_ = true;  ///< whether w, x, y and z have been so in every row
  bool past_first_row_ = false;
  std::vector<std::string> warnings_;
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

CsvKeys parse_csv_keys(std::string_view text, const ValueShape& shape) {
  const auto rows = std::ranges::count(text, '\n');
  if (rows > kMaxCsvRows)
    throw InputError(fmt::format("it has more than the limit of {} rows", kMaxCsvRows));
  return KeyParser(text, shape).parse(rows + 1);
}

}  // namespace earshot::tracks
