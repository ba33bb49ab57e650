// Finds the rows above the data that are surely headings. Each is searched for units, and for words
// that contradict how its columns are being read. A role is what a column is used for: role 0 is
// time, and roles 1 to 4 are the value's components (x, y, z and a quaternion's w).

#include "tracks/csv_header.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "errors/errors.h"
#include "text/escape.h"
#include "text/words.h"
#include "tracks/csv_advice.h"
#include "tracks/csv_words.h"

namespace earshot::tracks {
namespace {

/// The metres in each unit of length.
constexpr auto kLengthUnits = std::to_array<text::Named<double>>(
    {{"mm", 0.001}, {"cm", 0.01}, {"km", 1000}, {"in", 0.0254}, {"ft", 0.3048}, {"feet", 0.3048}});

/// Checks the cells that one row above the data has in the columns being used.
class Headings {
 public:
  Headings(const HeaderRow& row, const Cells& first_row, const ValueShape& shape,
           const CsvOptions& options, CsvLayout& layout)
      : row_(row), first_row_(first_row), shape_(shape), options_(options), layout_(layout) {
    for (int role = 0; role < kMostRoles; ++role) {
      if (layout.columns[role] >= 0) roles_.push_back(role);
    }
  }

  /// Whether the row is certainly headings, and not a title. `is_last` says that only comments lie
  /// between it and the data.
  [[nodiscard]] bool is_sure(bool is_last) const {
    if (!covers_values()) return false;
    // Many titles begin with `Frame`, so when columns are guessed, that word alone is not enough.
    const bool may_be_title =
        !options_.names_columns() && tokens_of(heading_of(0)) == Words{"frame"};
    if (row_.is_header || (names_axis(heading_of(0), shape_) && !may_be_title)) return true;
    return !row_.may_be_prose && (is_last || tokens_of(heading_of(0)).empty());
  }

  /// Whether the row reaches every column in use. If the columns were guessed, the first or the
  /// last column of values must also have a heading.
  [[nodiscard]] bool covers_values() const {
    if (std::ssize(row_.cells) <= std::ranges::max(layout_.columns)) return false;
    return options_.names_columns() || !heading_of(1).empty() || !heading_of(roles_.back()).empty();
  }

  [[nodiscard]] bool all_fit() const {
    return std::ranges::all_of(roles_,
                               [&](int role) { return fits(heading_of(role), role, shape_); });
  }

  void check() {
    if (!shape_.is_curve()) check_time_unit();
    check_mixed_lengths();
    for (const int role : roles_) {
      if (is_length(role)) check_length(role);
      if (role == 0) continue;
      if (!is_distance(role)) check_angle_unit(role);
      if (shape_.is_gain) check_gain_unit();
    }
    check_choice();
  }

  /// The warning for a header that is not understood.
  [[nodiscard]] std::string warning() const {
    Cells quoted;
    for (const int role : roles_) quoted.push_back(text::backticked(heading_of(role)));
    return fmt::format(
        "row {}: the header is not understood, so {} are taken as {}; if that is right, add {}",
        row_.line, fmt::join(quoted, ", "), layout_of(shape_),
        columns_key(layout_.columns, shape_, options_.form));
  }

 private:
  /// The heading of a role's column; empty if the role has no column.
  [[nodiscard]] std::string_view heading_of(int role) const {
    return layout_.columns[role] >= 0 ? row_.cells[layout_.columns[role]] : std::string_view();
  }

  [[nodiscard]] std::string column_of(int role) const {
    return describe_column(row_.cells, layout_.columns[role]);
  }

  [[nodiscard]] std::string likely_key() const {
    return likely_columns_key(layout_.header, first_row_, shape_, options_);
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("row {}: {}", row_.line, cause));
  }

  void warn(const std::string& cause) {
    layout_.warnings.push_back(fmt::format("row {}: {}", row_.line, cause));
  }

  [[nodiscard]] bool is_distance(int role) const {
    if (role == 0) return shape_.is_curve();
    return shape_.name.ends_with("distance") || (options_.form == CsvForm::polar && role == 3);
  }

  [[nodiscard]] bool is_length(int role) const {
    return is_distance(role) || (role > 0 && shape_.is_vector && options_.form == CsvForm::plain);
  }

  void check_time_unit() const {
    const std::string unit = other_time_unit(heading_of(0));
    if (unit.empty() || options_.has_time_unit()) return;
    const std::string cause = "the header gives time in " + unit;
    if (is_among(unit, kCountedUnits)) {
      const int time = claimed_columns(row_.cells, shape_, options_.form)[0];
      if (time >= 0 && time != layout_.columns[0] && other_time_unit(row_.cells[time]).empty())
        fail(fmt::format("{}; for the time in {}, write {}", cause,
                         describe_column(row_.cells, time), likely_key()));
      // With a rate, guessing accepts only a time column headed "frame", so any other must be
      // named.
      const bool is_found =
          options_.names_columns() || words_of(heading_of(0)).front().starts_with("frame");
      fail(fmt::format(R"({}; add how many there are in a second, as in "rate": 100{})", cause,
                       is_found ? "" : ", with " + likely_key()));
    }
    if (is_among(unit, "min mins minutes h hr hours"))
      fail(cause + "; convert it to seconds, and change its heading");
    fail(fmt::format(R"({}; add "time_unit": "{}")", cause,
                     is_among(unit, "ms msec millis millisecond milliseconds") ? "ms"
                     : is_among(unit, "ns nsec nanoseconds")                   ? "ns"
                                                                               : "us"));
  }

  /// Warns if the columns have different units of length. No single `scale` can fix that, so the
  /// warning does not suggest one.
  void check_mixed_lengths() {
    // The first length's role, and the metres in its unit.
    std::optional<std::pair<int, double>> first;
    for (const int role : roles_) {
      const std::string unit = unit_of(heading_of(role));
      const auto* known = text::find_named(kLengthUnits, unit);
      if (!is_length(role) || (known == nullptr && unit != "m")) continue;
      const double meters = known != nullptr ? known->value : 1;
      if (!first) first = {role, meters};
      if (meters == first->second || std::exchange(has_length_warning_, true)) continue;
      warn(fmt::format("{}, and {}, have different units of length; convert the file to one",
                       column_of(first->first), column_of(role)));
    }
  }

  void check_length(int role) {
    const auto* unit = text::find_named(kLengthUnits, unit_of(heading_of(role)));
    if (unit != nullptr && !options_.scale && !std::exchange(has_length_warning_, true))
      warn(
          fmt::format(R"(lengths are in {}; for metres add "scale": {})", unit->name, unit->value));
    const std::string_view kind = kind_of_rotation(heading_of(role));
    if (is_distance(role) || kind.empty() || std::exchange(has_rotation_warning_, true)) return;
    const std::string cause = fmt::format(
        "{}, names {}, which does not fit time,x,y,z; {}", column_of(role), kind,
        advice_for_rotation(row_.cells, first_row_, layout_.columns, role, shape_, options_));
    // Only a warning if the user chose the column: `rx`, say, may be a receiver's x.
    if (!options_.names_columns()) fail(cause);
    warn(cause + "; if it is a length, rename it");
  }

  void check_angle_unit(int role) {
    constexpr std::string_view kRadians = "rad rads radian radians";
    const bool is_polar = options_.form == CsvForm::polar;
    layout_.in_degrees = layout_.in_degrees ||
                         mentions(heading_of(role), "deg degs degree degrees") ||
                         heading_of(role).find("\u00b0") != std::string_view::npos;
    // In a column that the user chose, and that should not hold an angle, `rad` may be part of a
    // name. It then counts only at the heading's end, where a unit would be.
    const bool may_be_name = options_.names_columns() && !is_polar && !shape_.is_angle();
    const bool in_radians = may_be_name ? is_among(unit_of(heading_of(role)), kRadians)
                                        : mentions(heading_of(role), kRadians);
    if (!in_radians || (options_.scale && !is_polar)) return;
    fail(fmt::format("{}, is in radians; {}", column_of(role),
                     advice_to_scale(kRadiansToDegrees, layout_.columns, role, options_.form)));
  }

  void check_gain_unit() {
    layout_.in_decibels =
        layout_.in_decibels || mentions(heading_of(1), "db dbfs decibel decibels");
    layout_.is_attenuation =
        layout_.is_attenuation ||
        (mentions(heading_of(1), "attenuation atten att loss") && !mentions(heading_of(1), "gain"));
    if (heading_of(1).find('%') == std::string_view::npos &&
        !mentions(heading_of(1), "percent pct"))
      return;
    if (options_.scale && !shape_.is_curve()) return;
    warn(fmt::format(
        "{}, is in per cent, but a gain is a factor; {}", column_of(1),
        shape_.is_curve() ? "divide it by 100, and change its heading" : R"(add "scale": 0.01)"));
  }

  /// Warns if the user's `columns` contradict the headings. People swap x, y and z on purpose, but
  /// not the time or a quaternion's w.
  void check_choice() {
    if (!options_.columns) return;
    // The letters after 'w' are x, y and z, so this finds a w that is read from another axis's
    // column.
    const bool is_wrong_w = layout_.columns[4] >= 0 && axis_letter(heading_of(4)) > 'w';
    if (!is_wrong_w && role_of(heading_of(0), shape_) <= 0) return;
    const int role = is_wrong_w ? 4 : 0;
    warn(fmt::format("{}, is taken as {}; to go by the headings, write {}", column_of(role),
                     role_name(role, shape_, options_.form), likely_key()));
  }

  const HeaderRow& row_;
  const Cells& first_row_;
  const ValueShape& shape_;
  const CsvOptions& options_;
  CsvLayout& layout_;
  std::vector<int> roles_;  ///< the roles that have a column
  bool has_length_warning_ = false;
  bool has_rotation_warning_ = false;
};

/// Whether `column` is headed `w` and lies next to the x, y and z columns being used.
bool is_w_of(const Columns& columns, const Cells& header, int column) {
  const auto is_headed = [&](int at, std::string_view letter) {
    return at >= 0 && at < std::ssize(header) && text::equal_ignoring_case(header[at], letter);
  };
  if (!is_headed(column, "w") || columns[1] < 0 || columns[3] < 0) return false;
  // In X,Y,Z,W,X,Y,Z, the W may belong to the three columns that are not being used.
  if (column + 1 == columns[1]) return !is_headed(column - 1, "z") || columns[3] == column - 1;
  return column - 1 == columns[3] && (!is_headed(column + 1, "x") || columns[1] == column + 1);
}

/// Checks the unused columns for a quaternion's w, and for frame numbers that are being ignored.
void check_other_columns(const ValueShape& shape, const CsvOptions& options, CsvLayout& layout) {
  const Cells& header = layout.header;
  const Columns& columns = layout.columns;
  for (int column = 0; layout.is_named && column < std::ssize(header); ++column) {
    if (std::ranges::count(columns, column) > 0) continue;
    if (shape.is_vector && options.form == CsvForm::plain && is_w_of(columns, header, column))
      layout.w_column = column;
    if (columns[0] < 0 && is_among(other_time_unit(header[column]), kCountedUnits)) {
      Columns with_time = columns;
      with_time[0] = column;
      layout.warnings.push_back(fmt::format(
          "{}, is passed over, and the rows are counted; to use it, write {}",
          describe_column(header, column), columns_key(with_time, shape, options.form)));
    }
  }
}

}  // namespace

void check_headings(const std::vector<HeaderRow>& rows, const Cells& first_row,
                    const ValueShape& shape, const CsvOptions& options, CsvLayout& layout) {
  const Cells& header = layout.header;
  layout.in_decibels = shape.is_gain && layout.columns[1] < std::ssize(header) &&
                       std::ssize(header) > 1 && words_of(header[layout.columns[1]]).back() == "db";
  // Warn about the first row of headings only if no row shows that the columns are the right ones.
  std::optional<std::string> warning;
  bool understood = layout.is_named;
  for (const HeaderRow& row : rows) {
    Headings headings(row, first_row, shape, options, layout);
    const bool is_last = std::all_of(&row + 1, rows.data() + rows.size(),
                                     [](const HeaderRow& later) { return later.is_comment; });
    if (headings.is_sure(is_last)) {
      headings.check();
    } else if (row.is_comment || !is_last || !headings.covers_values()) {
      // A doubtful row counts only if it is the last, is no comment, and covers the values.
      continue;
    }
    understood = understood || headings.all_fit();
    if (!understood && !warning) warning = headings.warning();
  }
  if (!understood && warning) layout.warnings.push_back(*warning);
  check_other_columns(shape, options, layout);
}

}  // namespace earshot::tracks
