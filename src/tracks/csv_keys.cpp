#include "tracks/csv_keys.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "math/portable.h"
#include "text/errors.h"
#include "text/escape.h"
#include "text/words.h"
#include "tracks/csv_layout.h"
#include "tracks/csv_objects.h"
#include "tracks/limits.h"

namespace earshot::tracks {
namespace {

using Form = CsvOptions::Form;

/// Of a quaternion's squared length.
constexpr double kUnitRounding = 0.1;

class KeyParser {
 public:
  KeyParser(text::CsvRows& rows, CsvLayout layout, const ValueShape& shape,
            const CsvOptions& options)
      : rows_(rows),
        layout_(std::move(layout)),
        shape_(shape),
        options_(options),
        origin_(options.time_origin) {
    const Cells& header = layout_.header;
    result_.warnings = layout_.warnings;
    in_decibels_ = shape.is_gain && layout_.columns[1] < std::ssize(header) &&
                   std::ssize(header) > 1 && words_of(header[layout_.columns[1]]).back() == "db";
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
    for (bool has_row = true; has_row; has_row = rows_.next()) {
      if (!is_skipped(rows_.cells()) && is_wanted(rows_.cells())) read_row(rows_.cells());
    }
    if (keys.empty())
      throw InputError(rows_read_ == 0 ? "no row has the cells of `where`; the first has " +
                                             text::backticked(unwanted_.value_or(""))
                                       : "every row has a gap");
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
    return std::move(result_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("row {}: {}", rows_.line(), cause));
  }

  void warn(std::optional<std::string> warning) {
    if (warning) result_.warnings.push_back(std::move(*warning));
  }

  bool is_wanted(const Cells& cells) {
    constexpr std::size_t kExactDigits = 15;
    return std::ranges::all_of(filters_, [&](const auto& filter) {
      const auto& [column, wanted] = filter;
      if (column >= std::ssize(cells)) return false;
      const std::string& cell = cells[column];
      if (cell == wanted || (wanted.size() <= kExactDigits && cell_number(wanted) &&
                             cell_number(wanted) == cell_number(cell)))
        return true;
      if (!unwanted_) unwanted_ = cell;
      if (text::equal_ignoring_case(cell, wanted) && !std::exchange(has_near_miss_, true))
        warn(fmt::format("row {} is left out, as {} is not {}", rows_.line(),
                         text::backticked(cell), text::backticked(wanted)));
      return false;
    });
  }

  /// A `w` beside x, y and z makes them a quaternion, unless their lengths say otherwise.
  void check_w_column() {
    if (!layout_.w_column) return;
    const std::string column = describe_column(layout_.header, *layout_.w_column);
    if (all_of_length_one_) {
      throw InputError(fmt::format("with {}, the columns x, y and z are a quaternion, not a {}; {}",
                                   column, shape_.name, kQuaternionAdvice));
    }
    warn(
        fmt::format("{}, suggests a quaternion, but x, y and z are taken as a {}; if that is "
                    "right, rename the column",
                    column, shape_.name));
  }

  void read_row(const Cells& cells) {
    auto used = std::ssize(cells);
    while (cells[used - 1].empty()) --used;
    if (rows_read_++ == 0) refuse_time_stamp(cells);
    if (used > layout_.most_cells.value_or(used)) {
      fail(fmt::format(
          "{} cells are too many for {}; say which are meant, as in {}, and with decimal "
          "commas separate cells by semicolons",
          used, layout_of(shape_), columns_key(shape_, 0, 1)));
    }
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
      all_of_length_one_ = std::abs(w * w + dot(value, value) - 1) < kUnitRounding;
    }
    if (options_.form == Form::quaternion) {
      const double w = result_.w.emplace_back(read_value(cells, 4));
      if (const double square = w * w + dot(value, value); !(std::abs(square - 1) < kUnitRounding))
        fail(fmt::format("the quaternion has a length of {:.4g}, not 1; check `columns`",
                         std::sqrt(square)));
    }
    if (!result_.keys.empty() && time < result_.keys.back().time)
      fail(fmt::format("time goes backwards, from {} to {}; sort the rows",
                       result_.keys.back().time, time));
    result_.keys.push_back({time, on_our_axes(value)});
  }

  /// Such a log has other faults too, as a rule, but this one says the most about it.
  void refuse_time_stamp(const Cells& cells) const {
    const int column = layout_.columns[0];
    if (origin_ || options_.starts_at_first_row || options_.has_time_unit() || column < 0 ||
        column >= std::ssize(cells))
      return;
    const double time = cell_number(cells[column]).value_or(0);
    if (time <= kMaxKeySeconds) return;
    fail(fmt::format(
        R"(time is {}, which looks like a clock's time stamp; add "time_origin": "first"{})",
        text::backticked(cells[column]), unit_key_for(time)));
  }

  /// For a time since 1970.
  static std::string unit_key_for(double time) {
    if (time < 1e11) return "";
    return fmt::format(R"( and "time_unit": "{}")", time < 1e14 ? "ms" : time < 1e17 ? "us" : "ns");
  }

  [[nodiscard]] bool is_empty(const Cells& cells, int role) const {
    const int column = layout_.columns[role];
    return column >= std::ssize(cells) ||
           (column >= 0 &&
            (cells[column].empty() ||
             (options_.bridges_gaps && text::equal_ignoring_case(cells[column], "nan"))));
  }

  [[nodiscard]] std::string_view name_of(int role) const {
    if (role > 0 && !shape_.is_vector) return "value";
    return role == 0 ? "time" : kRoleNames[static_cast<int>(options_.form)][role - 1];
  }

  double read_number(const Cells& cells, int role) {
    if (is_empty(cells, role)) {
      fail(fmt::format(
          R"(the cell for {} is empty or missing; to pass over such rows, add "gaps": "bridge")",
          name_of(role)));
    }
    const std::string& cell = cells[layout_.columns[role]];
    std::optional<double> value = cell_number(cell);
    if (role > 0 && value && in_decibels_) value = portable::decibels_to_gain(*value);
    if (role > 0 && !value && shape_.is_gain) value = parse_decibels(cell);
    if (!value)
      fail(fmt::format("{} is {}, which is not a number{}", name_of(role), text::backticked(cell),
                       text::equal_ignoring_case(cell, "nan") ? R"(; see "gaps": "bridge")" : ""));
    if (comma_row_ == 0 && cell.find(',') != std::string::npos) comma_row_ = rows_.line();
    if (point_row_ == 0 && cell.find('.') != std::string::npos) point_row_ = rows_.line();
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
    double time = column >= 0 ? read_number(cells, 0) : static_cast<double>(rows_read_ - 1);
    if (options_.rate) {
      if (rows_read_ == 1 && options_.starts_at_first_row) first_frame_ = time;
      time =
          (time - first_frame_) / *options_.rate - origin_.value_or(TimeStamp{}).seconds_since({});
    } else if (origin_ || options_.starts_at_first_row || options_.time_digits) {
      const auto stamp = parse_time_stamp(cells[column], options_.time_digits.value_or(0));
      if (!stamp) {
        fail(fmt::format("time is {}, which is past the year 2115; check \"time_origin\"{}",
                         text::backticked(cells[column]), unit_key_for(time)));
      }
      if (!origin_) origin_ = options_.starts_at_first_row ? *stamp : TimeStamp{};
      time = stamp->seconds_since(*origin_);
    }
    return within(time, -kMaxKeySeconds, kMaxKeySeconds, 0,
                  options_.starts_at_first_row ? "" : R"(; see "time_origin": "first")");
  }

  double read_value(const Cells& cells, int role) {
    const bool is_distance = options_.form == Form::polar && role == 3;
    if (layout_.columns[role] < 0) return is_distance ? 1 : 0;
    double value = read_number(cells, role);
    if (options_.form == Form::plain || is_distance) {
      const std::array origin{options_.origin.x, options_.origin.y, options_.origin.z};
      value = (value - origin[role - 1]) * options_.scale.value_or(1);
    }
    return within(snapped_to_limit(value), is_distance ? 0 : shape_.min, shape_.max, role);
  }

  [[nodiscard]] Vec3 on_our_axes(const Vec3& value) const {
    if (!options_.axes) return value;
    const auto& [x, y, z] = *options_.axes;
    // In a mirror, a turn about an axis goes the other way round.
    const double sign = options_.form == Form::quaternion ? dot(cross(x, y), z) : 1;
    return (x * value.x + y * value.y + z * value.z) * sign;
  }

  text::CsvRows& rows_;
  CsvLayout layout_;
  const ValueShape& shape_;
  const CsvOptions& options_;
  std::optional<TimeStamp> origin_;
  double first_frame_ = 0;
  bool in_decibels_ = false;
  std::vector<std::pair<int, std::string>> filters_;
  std::optional<std::string> unwanted_;  ///< the first cell that they left out
  bool has_near_miss_ = false;
  std::vector<ObjectColumn> objects_;
  bool all_of_length_one_ = true;  ///< whether w, x, y and z have been so in every row
  std::int64_t rows_read_ = 0;
  std::int64_t comma_row_ = 0;
  std::int64_t point_row_ = 0;
  CsvKeys result_;
};

}  // namespace

CsvKeys parse_csv_keys(std::string_view text, const ValueShape& shape, const CsvOptions& options) {
  const auto lines = std::ranges::count(text, '\n');
  if (lines > kMaxCsvRows)
    throw InputError(fmt::format("it has more than the limit of {} rows", kMaxCsvRows));
  const char separator = find_separator(text);
  text::CsvRows rows(text, separator);
  std::optional<CsvLayout> layout = options.columns || options.form == Form::quaternion
                                        ? map_layout(rows, options)
                                        : guess_layout(rows, separator, shape, options);
  if (!layout) {
    throw InputError(options.columns ? "no row has numbers in those columns"
                                     : fmt::format("there are no rows of {}", layout_of(shape)));
  }
  return KeyParser(rows, std::move(*layout), shape, options).parse(lines + 1);
}

}  // namespace earshot::tracks
