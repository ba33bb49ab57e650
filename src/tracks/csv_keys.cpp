// Reading takes three steps: guess the separator, work out the layout (which column holds what)
// from the rows above the data, and turn each row of data into a key. A role is what a column is
// used for: role 0 is time, and roles 1 to 4 are the value's components (x, y, z and a quaternion's
// w). A gap is a missing value; to bridge it is to skip its row.

#include "tracks/csv_keys.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "errors/errors.h"
#include "text/escape.h"
#include "text/words.h"
#include "tracks/csv_clock.h"
#include "tracks/csv_number_checks.h"
#include "tracks/csv_objects.h"
#include "tracks/csv_words.h"
#include "tracks/limits.h"

namespace earshot::tracks {
namespace {

/// How far a quaternion's squared length may be from 1, to allow for rounding in the file.
constexpr double kUnitLengthTolerance = 0.1;

/// Turns the rows of data into keys, once the layout is known. It also looks for signs that the
/// file is being misread, and reports each as an error or a warning, with advice.
class KeyParser {
 public:
  KeyParser(text::CsvRows& rows, char separator, CsvLayout layout, const ValueShape& shape,
            const CsvOptions& options)
      : rows_(rows),
        start_(rows),
        separator_(separator),
        layout_(std::move(layout)),
        shape_(shape),
        options_(options),
        clock_(options) {
    const Cells& header = layout_.header;
    result_.warnings = layout_.warnings;
    for (const auto& [name, cell] : options.where)
      filters_.emplace_back(find_column(header, name), cell);
    for (int column = 0; layout_.is_named && column < std::ssize(header); ++column) {
      if (names_objects(header[column]) && std::ranges::count(layout_.columns, column) == 0)
        objects_.emplace_back(header, column);
    }
  }

  CsvKeys parse(std::size_t expected_rows) {
    std::vector<Key>& keys = result_.keys;
    keys.reserve(expected_rows);
    if (is_wanted(start_.cells())) refuse_time_stamp(start_.cells());
    refuse_empty_columns();
    if (layout_.is_attenuation) settle_attenuation();
    for (bool has_row = true; has_row; has_row = rows_.next()) {
      const Cells& cells = rows_.cells();
      if (!is_skipped(cells) && is_wanted(cells)) read_row(cells);
      if (cells.size() > 1 && blank_row_ == 0 && is_skipped(cells) && !is_comment(cells))
        blank_row_ = rows_.line();
    }
    if (keys.empty())
      throw InputError(rows_read_ == 0 ? "no row has the cells of `where`; the first has " +
                                             text::backticked(unwanted_.value_or(""))
                                       : "every row has a gap");
    warn(marks_.check(separator_));
    check_w_column();
    if (std::ranges::none_of(objects_, &ObjectColumn::has_one_value)) check_repeated_times();
    warn(radians_warning(keys, layout_, shape_, options_));
    for (const ObjectColumn& column : objects_) warn(column.warning());
    return std::move(result_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("row {}: {}", rows_.line(), cause));
  }

  void warn(std::optional<std::string> warning) {
    if (warning) result_.warnings.push_back(std::move(*warning));
  }

  /// Warns about the current row, unless `has_warned` shows that this warning was already given.
  void warn_once(bool& has_warned, const std::string& cause) {
    if (!std::exchange(has_warned, true)) warn(fmt::format("row {}{}", rows_.line(), cause));
  }

  /// Fails if a column is empty in every row. Bridging gaps cannot help there, so it is not
  /// advised.
  void refuse_empty_columns() const {
    for (int role = 0; role < kMostRoles; ++role) {
      text::CsvRows rows = start_;
      bool has_row = true;
      while (has_row && (is_skipped(rows.cells()) || is_empty(rows.cells(), role)))
        has_row = rows.next();
      if (has_row) continue;
      const int column = layout_.columns[role];
      Cells others = layout_.header;
      if (column < std::ssize(others)) others[column].clear();
      const bool may_lack_time =
          layout_.header.empty() && shape_.is_vector && !options_.rate && !options_.columns;
      fail(fmt::format(
          "column {}, for {}, is empty or missing in every row; say which columns there are, as in "
          "{}{}",
          column + 1, name_of(role), likely_columns_key(others, start_.cells(), shape_, options_),
          may_lack_time ? R"(, or if none is the time, give only the rows a second as "rate")"
                        : ""));
    }
  }

  /// Decides the sign of a column headed as attenuation. Some tools write a loss, in positive
  /// decibels, and others a gain, in negative ones.
  void settle_attenuation() {
    const DecibelSigns signs = decibel_signs(start_, layout_.columns[1], layout_.in_decibels);
    is_loss_ = signs.has_positive && !signs.has_negative;
    if (!signs.has_positive || !signs.has_negative) return;
    warn(
        "the attenuation has both signs, and positive decibels are taken as louder; if that is "
        "right, head the column `gain (dB)`, and if not, change the signs too");
  }

  /// Fails or warns if most times have several rows, as in a log of several objects.
  void check_repeated_times() {
    const auto repeats = find_repeated_times(result_.keys, shape_);
    if (!repeats) return;
    constexpr std::size_t kRowsCompared = 1000;
    std::vector<Cells> first_rows;
    text::CsvRows rows = start_;
    for (bool has_row = true; has_row && first_rows.size() < kRowsCompared; has_row = rows.next()) {
      if (!is_skipped(rows.cells()) && is_wanted(rows.cells())) first_rows.push_back(rows.cells());
    }
    const std::string message =
        describe_repeats(*repeats, first_rows, layout_, shape_, options_.form);
    if (repeats->is_sure) throw InputError(message);
    warn(message);
  }

  /// Whether a row passes every `where` filter. Numbers match by value, and text exactly.
  bool is_wanted(const Cells& cells) {
    // A double cannot tell longer numbers apart, so those match only as text.
    constexpr std::size_t kExactDigits = 15;
    return std::ranges::all_of(filters_, [&](const auto& filter) {
      const auto& [column, wanted] = filter;
      if (column >= std::ssize(cells)) return false;
      const std::string& cell = cells[column];
      if (cell == wanted || (wanted.size() <= kExactDigits && cell_number(wanted) &&
                             cell_number(wanted) == cell_number(cell)))
        return true;
      if (!unwanted_) unwanted_ = cell;
      if (text::equal_ignoring_case(cell, wanted)) {
        warn_once(has_near_miss_, fmt::format(" is left out, as {} is not {}",
                                              text::backticked(cell), text::backticked(wanted)));
      }
      return false;
    });
  }

  /// Reports x, y and z that are really part of a quaternion: they have a `w` beside them, and the
  /// four have length 1 in every row. If the lengths differ, it only warns.
  void check_w_column() {
    if (!layout_.w_column) return;
    const std::string column = describe_column(layout_.header, *layout_.w_column);
    if (all_of_length_one_) {
      const std::string cause =
          fmt::format("with {}, the columns x, y and z are a quaternion, not a {}; {}", column,
                      shape_.name, kQuaternionAdvice);
      if (!options_.columns) throw InputError(cause);
      return warn(cause);
    }
    warn(
        fmt::format("{}, suggests a quaternion, but x, y and z are taken as a {}; if that is "
                    "right, rename the column",
                    column, shape_.name));
  }

  /// Fails or warns if a row has too many cells, which may mean that commas split its numbers.
  /// `used` counts the cells up to the last that is not empty.
  void check_width(const Cells& cells, std::ptrdiff_t used) {
    if (used <= layout_.most_cells.value_or(used)) return;
    constexpr std::string_view kCommas = "with decimal commas separate cells by semicolons";
    if (!layout_.is_named) {
      fail(fmt::format("{} cells are too many for {}; say which are meant, as in {}, and {}", used,
                       layout_of(shape_),
                       likely_columns_key(layout_.header, cells, shape_, options_), kCommas));
    }
    if (options_.names_columns() && (has_wide_row_ || !is_number(cells[used - 1]))) return;
    const std::string cause = fmt::format(
        "{} cells are too many for the {} columns above; give each column a heading, write no "
        "commas between thousands, and {}",
        used, *layout_.most_cells, kCommas);
    if (!options_.names_columns()) fail(cause);
    warn_once(has_wide_row_, ": " + cause);
  }

  void read_row(const Cells& cells) {
    auto used = std::ssize(cells);
    while (cells[used - 1].empty()) --used;
    ++rows_read_;
    if (layout_.columns[0] < 0 && blank_row_ > 0 && !std::exchange(has_uncounted_row_, true)) {
      warn(fmt::format(
          R"(row {} is empty, and is not counted; remove it, or for a gap write NaN in )"
          R"(its cells and add "gaps": "bridge")",
          blank_row_));
    }
    check_width(cells, used);
    const auto is_gap = [&](int role) { return options_.bridges_gaps && is_empty(cells, role); };
    if (is_gap(0)) return;
    const double time = read_time(cells);
    for (ObjectColumn& column : objects_) {
      if (const auto cause = column.add(cells, time)) fail(*cause);
    }
    if (std::ranges::any_of(std::array{1, 2, 3, 4}, is_gap)) return;
    const Vec3 value{read_value(cells, 1), read_value(cells, 2), read_value(cells, 3)};
    if (layout_.w_column && all_of_length_one_) {
      const double w =
          *layout_.w_column < used ? cell_number(cells[*layout_.w_column]).value_or(0) : 0;
      all_of_length_one_ = std::abs(w * w + dot(value, value) - 1) < kUnitLengthTolerance;
    }
    if (options_.form == CsvForm::quaternion) {
      const double w = result_.w.emplace_back(read_value(cells, 4));
      if (const double square = w * w + dot(value, value);
          !(std::abs(square - 1) < kUnitLengthTolerance))
        fail(fmt::format("the quaternion has a length of {:.4g}, not 1; check `columns`",
                         std::sqrt(square)));
    }
    if (!result_.keys.empty() && time < result_.keys.back().time) {
      // A warning about the header may be the real cause, and the error would otherwise discard it.
      fail(fmt::format("{} goes backwards, from {} to {}; sort the rows{}", shape_.along,
                       result_.keys.back().time, time,
                       layout_.warnings.empty() ? "" : ", or see " + layout_.warnings.front()));
    }
    result_.keys.push_back({time, to_openal_axes(value)});
  }

  /// Fails if the time is a Unix time stamp that no option accounts for. Such a log usually has
  /// other problems too, so this is checked first, as it explains the most.
  void refuse_time_stamp(const Cells& cells) const {
    const int column = layout_.columns[0];
    if (shape_.is_curve() || column < 0 || column >= std::ssize(cells)) return;
    if (const auto cause = clock_.unread_time_stamp(cells[column])) fail(*cause);
  }

  [[nodiscard]] bool is_empty(const Cells& cells, int role) const {
    const int column = layout_.columns[role];
    return column >= std::ssize(cells) ||
           (column >= 0 &&
            (cells[column].empty() || (options_.bridges_gaps && marks_gap(cells[column]))));
  }

  [[nodiscard]] std::string_view name_of(int role) const {
    return role_name(role, shape_, options_.form);
  }

  double read_number(const Cells& cells, int role) {
    if (is_empty(cells, role)) {
      fail(fmt::format(
          R"(the cell for {} is empty or missing; to pass over such rows, add "gaps": "bridge")",
          name_of(role)));
    }
    const std::string& cell = cells[layout_.columns[role]];
    const auto decibels =
        role > 0 && shape_.is_gain ? cell_decibels(cell, layout_.in_decibels) : std::nullopt;
    const auto value = decibels ? gain_of(is_loss_ ? -*decibels : *decibels) : cell_number(cell);
    if (!value) {
      fail(fmt::format("{} is {}, which is not a number; {}", name_of(role), text::backticked(cell),
                       advice_for_cell(cell)));
    }
    marks_.add(cell, rows_.line());
    if (decibels) ++result_.decibel_keys;
    return *value;
  }

  [[nodiscard]] double within(double value, double min, double max, int role,
                              std::string_view advice = "") const {
    if (value >= min && value <= max) return value;
    fail(fmt::format("{} is {}, but must be {}{}", name_of(role), value, describe_range(min, max),
                     advice));
  }

  double read_time(const Cells& cells) {
    const int column = layout_.columns[0];
    const double number = column >= 0 ? read_number(cells, 0) : static_cast<double>(rows_read_ - 1);
    if (shape_.is_curve()) return within(number * options_.scale.value_or(1), 0, kMaxKeySeconds, 0);
    if (options_.rate && number != std::floor(number) && !has_fraction_) {
      warn_once(has_fraction_,
                fmt::format(": time is {}, but is taken as a frame's number; if it is "
                            R"(seconds, remove "rate")",
                            number));
    }
    const std::string_view cell = column >= 0 ? cells[column] : std::string_view();
    const std::optional<double> time = clock_.seconds(number, cell);
    if (!time) {
      fail(fmt::format("time is {}, which is past the year 2115; for a smaller unit, write {}",
                       text::backticked(cell), time_unit_key(number)));
    }
    return within(*time, -kMaxKeySeconds, kMaxKeySeconds, 0,
                  options_.starts_at_first_row
                      ? ""
                      : R"(; to count from the first row, write "time_origin": "first")");
  }

  double read_value(const Cells& cells, int role) {
    const bool is_distance = options_.form == CsvForm::polar && role == 3;
    if (layout_.columns[role] < 0) return is_distance ? 1 : 0;
    double value = read_number(cells, role);
    // A distance curve's `scale` applies to its distances, and not to its gains.
    if ((options_.form == CsvForm::plain && !shape_.is_curve()) || is_distance) {
      const std::array origin{options_.origin.x, options_.origin.y, options_.origin.z};
      value = (value - origin[role - 1]) * options_.scale.value_or(1);
    }
    return within(
        snapped_to_limit(value), is_distance ? 0 : shape_.min, shape_.max, role,
        shape_.is_gain && value < 0 ? "; for decibels, put (dB) in the column's heading" : "");
  }

  /// Converts a value from the file's axes to OpenAL's.
  [[nodiscard]] Vec3 to_openal_axes(const Vec3& value) const {
    if (!options_.axes) return value;
    const auto& [x, y, z] = *options_.axes;
    // If the axes change handedness, a rotation about an axis reverses its direction.
    const double sign = options_.form == CsvForm::quaternion ? dot(cross(x, y), z) : 1;
    return (x * value.x + y * value.y + z * value.z) * sign;
  }

  text::CsvRows& rows_;
  const text::CsvRows start_;  ///< stays at the first row of data
  char separator_;
  CsvLayout layout_;
  const ValueShape& shape_;
  const CsvOptions& options_;
  CsvClock clock_;
  bool is_loss_ = false;  ///< whether positive decibels are quieter
  /// `where`: a column, and the cell that it must have.
  std::vector<std::pair<int, std::string>> filters_;
  std::optional<std::string> unwanted_;  ///< the first cell that a filter rejected
  bool has_near_miss_ = false;           ///< whether a cell has failed a filter only by its case
  bool has_wide_row_ = false;            ///< whether a row with too many cells has been reported
  bool has_fraction_ = false;            ///< whether a frame number has had a fraction
  std::vector<ObjectColumn> objects_;
  bool all_of_length_one_ = true;  ///< whether (w, x, y, z) has had length 1 in every row
  std::int64_t rows_read_ = 0;
  std::int64_t blank_row_ = 0;      ///< the first line whose cells are all empty
  bool has_uncounted_row_ = false;  ///< whether `blank_row_` has been reported
  DecimalMarks marks_;
  CsvKeys result_;
};

}  // namespace

CsvKeys parse_csv_keys(std::string_view text, const ValueShape& shape, const CsvOptions& options) {
  const auto lines = std::ranges::count(text, '\n');
  if (lines > kMaxCsvRows)
    throw InputError(fmt::format("it has more than the limit of {} rows", kMaxCsvRows));
  if (text::trim(text).empty()) throw InputError("the file is empty");
  const char separator = find_separator(text);
  text::CsvRows rows(text, separator);
  std::optional<CsvLayout> layout = options.names_columns()
                                        ? map_layout(rows, separator, shape, options)
                                        : guess_layout(rows, separator, shape, options);
  if (!layout) {
    throw InputError(options.columns ? "no row has numbers in those columns"
                                     : fmt::format("there are no rows of {}", layout_of(shape)));
  }
  return KeyParser(rows, separator, std::move(*layout), shape, options).parse(lines + 1);
}

}  // namespace earshot::tracks
