// Implements map_layout and find_column (csv_layout.h): finds the columns of a track's CSV file
// when the scene names them, by heading or by number. The data may follow a preamble of titles and
// metadata, which has to be told apart from faulty rows of data.
//
// A role is what a column is used for: role 0 is time, and roles 1 to 4 are the value's components
// (x, y, z and a quaternion's w). `layout_.is_named` is set once every role's column is known. A
// gap mark is text such as `NaN` that stands for a missing number.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "errors/errors.h"
#include "text/escape.h"
#include "text/words.h"
#include "tracks/csv_advice.h"
#include "tracks/csv_header.h"
#include "tracks/csv_words.h"

namespace earshot::tracks {
namespace {

constexpr std::size_t kLongestPreamble = 1000;  ///< in rows

/// If `name` is a column's number, which users count from 1, its index from 0.
std::optional<int> numbered_column(const std::string& name) {
  const double number = text::parse_number(name).value_or(0);
  if (number < 1 || number > 1e6 || number != std::floor(number)) return std::nullopt;
  return static_cast<int>(number) - 1;
}

/// Whether `name` matches a heading, with or without the heading's unit in brackets.
bool is_called(std::string_view heading, std::string_view name) {
  return text::equal_ignoring_case(heading, name) ||
         text::equal_ignoring_case(text::trim(heading.substr(0, heading.find_first_of("(["))),
                                   name);
}

Cells without_comment_mark(Cells cells) {
  if (cells.front() == "#" && cells.size() > 1) cells.erase(cells.begin());
  if (cells.front().starts_with('#')) cells.front() = text::trim(cells.front().substr(1));
  return cells;
}

/// Whether a cell is plain text like `Frame rate (Hz)`, and so cannot be a mistyped number.
bool is_plain_word(const std::string& cell) {
  return !cell.empty() && !marks_gap(cell) &&
         !is_among(text::lowercase(cell), "inf -inf infinity") &&
         std::ranges::none_of(cell, [](char letter) {
           return (letter >= '0' && letter <= '9') || (letter & 0x80) != 0;
         });
}

/// Finds the columns that the user has named, and where the preamble ends.
class ColumnMapper {
 public:
  ColumnMapper(char separator, const ValueShape& shape, const CsvOptions& options)
      : separator_(separator), shape_(shape), options_(options) {}

  std::optional<CsvLayout> map(text::CsvRows& rows) {
    // The first row that may be data, though it may have gaps.
    std::optional<text::CsvRows> start;
    // Columns that are all given by number need no header.
    if (names_all({})) take_columns({});
    while (rows.next() && above_.size() < kLongestPreamble) {
      const Cells& cells = rows.cells();
      if (std::ranges::all_of(cells, &std::string::empty)) continue;
      if (!layout_.is_named && !options_.columns && above_.empty()) take_bare_quaternion(cells);
      if (!layout_.is_named || is_comment(cells) || is_preamble(cells)) {
        if (!is_comment(cells)) start.reset();
        note_above(cells, rows.line());
        continue;
      }
      if (!start) start = rows;
      if (count_used(cells, is_number) == used_columns()) break;
    }
    if (!layout_.is_named) refuse_names();
    if (!start) return std::nullopt;
    rows = *start;
    check_last_title(rows.cells());
    check_headings(above_, rows.cells(), shape_, options_, layout_);
    // A row can have too many cells only if commas separate them, and a comma splits a number.
    if (separator_ == ',')
      layout_.most_cells = std::ssize(is_below_header() ? layout_.header : rows.cells());
    return layout_;
  }

 private:
  /// Takes five numbers with no header as time,w,x,y,z, with a warning.
  void take_bare_quaternion(const Cells& cells) {
    if (cells.size() != kMostRoles || !std::ranges::all_of(cells, is_number)) return;
    layout_ = {.columns = {0, 2, 3, 4, 1}, .is_named = true};
    layout_.warnings.push_back(
        "with no header, the rows are taken as time,w,x,y,z; if that is right, add " +
        columns_key(layout_.columns, shape_, options_.form));
  }

  [[nodiscard]] std::ptrdiff_t used_columns() const {
    return kMostRoles - std::ranges::count(layout_.columns, -1);
  }

  /// How many of a row's cells in the used columns pass a test.
  [[nodiscard]] std::ptrdiff_t count_used(const Cells& cells,
                                          bool (*test)(const std::string&)) const {
    return std::ranges::count_if(layout_.columns, [&](int column) {
      return column >= 0 && column < std::ssize(cells) && test(cells[column]);
    });
  }

  [[nodiscard]] bool is_half_numbers(const Cells& cells) const {
    return 2 * count_used(cells, is_number) >= used_columns();
  }

  [[nodiscard]] bool heads_time(const Cells& cells) const {
    const int column = layout_.columns[0];
    return column >= 0 && column < std::ssize(cells) && names_axis(cells[column], shape_);
  }

  [[nodiscard]] bool is_below_header() const {
    return has_own_header_ || heads_time(layout_.header);
  }

  /// Whether a row belongs to the preamble. A faulty row of data must not count as preamble, or its
  /// fault would go unreported.
  [[nodiscard]] bool is_preamble(const Cells& cells) const {
    const auto numbers = count_used(cells, is_number);
    const auto marks = count_used(cells, marks_gap);
    if (numbers == used_columns() || has_failed_formula(cells) ||
        is_number(*std::ranges::find_if_not(cells, &std::string::empty)))
      return false;
    // A row of nothing but gap marks is data only if times come from counting rows.
    if (numbers + marks == used_columns() && (numbers > 0 || layout_.columns[0] < 0)) return false;
    return !is_below_header() || !is_half_numbers(cells) || count_used(cells, is_plain_word) > 0;
  }

  /// Warns if the last row of the preamble might be data. A title such as `Rate,100` cannot be told
  /// apart from a faulty first row.
  void check_last_title(const Cells& first_row) {
    if (above_.empty()) return;
    const HeaderRow& row = above_.back();
    if (row.is_comment || row.is_header || heads_time(row.cells) || !is_half_numbers(row.cells) ||
        row.cells.size() != first_row.size())
      return;
    layout_.warnings.push_back(fmt::format(
        "row {} is passed over as a title; if it is data, correct it, and if not, put # before it",
        row.line));
  }

  /// Records a row of the preamble, and takes it as the header if it can be one.
  void note_above(const Cells& row, std::int64_t line) {
    const Cells cells = without_comment_mark(row);
    const bool is_header = !layout_.is_named && names_all(cells);
    above_.push_back(
        {cells, line, is_comment(row), is_comment(row) || separator_ == ' ', is_header});
    if (is_header) take_columns(cells);
    // If the columns were found without a header, the last row that is wide enough serves as one. A
    // row of units does not replace an earlier header.
    if (!layout_.is_named || has_own_header_ ||
        std::ssize(cells) <= std::ranges::max(layout_.columns))
      return;
    if (layout_.header.empty() || !std::ranges::all_of(cells, is_unit)) layout_.header = cells;
  }

  /// The column name for each role: the user's, or else the usual quaternion names that suit this
  /// row.
  [[nodiscard]] std::array<std::string, kMostRoles> names_for(const Cells& cells) const {
    if (options_.columns) return *options_.columns;
    const bool has_q =
        std::ranges::any_of(cells, [](const auto& cell) { return is_called(cell, "qw"); });
    if (has_q) return {"", "qx", "qy", "qz", "qw"};
    return {"", "x", "y", "z", "w"};
  }

  /// Whether the time column has to be found by its heading, as the scene neither names it nor
  /// gives a rate.
  [[nodiscard]] bool seeks_time() const { return !options_.rate && names_for({})[0].empty(); }

  [[nodiscard]] Cells::const_iterator find_time(const Cells& cells) const {
    return std::ranges::find_if(cells,
                                [&](const auto& cell) { return role_of(cell, shape_) == 0; });
  }

  static bool has_column(const Cells& cells, const std::string& name) {
    return name.empty() || numbered_column(name) ||
           std::ranges::any_of(cells, [&](const auto& cell) { return is_called(cell, name); });
  }

  /// Whether every wanted column can be found if `cells` is the header.
  [[nodiscard]] bool names_all(const Cells& cells) const {
    if (seeks_time() && find_time(cells) == cells.end()) return false;
    return std::ranges::all_of(names_for(cells),
                               [&](const auto& name) { return has_column(cells, name); });
  }

  /// Throws InputError for a name that the header lacks.
  [[nodiscard]] Columns find_columns(const Cells& header) const {
    Columns columns{};
    std::ranges::transform(names_for(header), columns.begin(), [&](const std::string& name) {
      return name.empty() ? -1 : find_column(header, name);
    });
    return columns;
  }

  void take_columns(const Cells& header) {
    const auto names = names_for(header);
    const auto is_x = [&](const std::string& cell) { return is_called(cell, names[1]); };
    if (!options_.columns && std::ranges::count_if(header, is_x) > 1) {
      throw InputError(fmt::format("several columns are named {}; say which are meant, as in {}",
                                   text::backticked(names[1]),
                                   likely_columns_key(header, {}, shape_, options_)));
    }
    layout_.columns = find_columns(header);
    layout_.header = header;
    layout_.is_named = true;
    has_own_header_ = !header.empty();
    if (seeks_time()) layout_.columns[0] = static_cast<int>(find_time(header) - header.begin());
  }

  /// Throws the error for a file in which no row has all the names.
  [[noreturn]] void refuse_names() const {
    // Take the row with the most of the names as the header. On a tie, take the one with the most
    // words.
    Cells best;
    std::pair<std::ptrdiff_t, std::ptrdiff_t> most;
    for (const HeaderRow& row : above_) {
      const std::pair score{
          std::ranges::count_if(names_for(row.cells),
                                [&](const auto& name) { return has_column(row.cells, name); }),
          std::ssize(row.cells) - std::ranges::count_if(row.cells, is_number)};
      if (score.second > 0 && score > most) std::tie(most, best) = std::tie(score, row.cells);
    }
    const std::string key =
        likely_columns_key(best, above_.empty() ? Cells() : above_.back().cells, shape_, options_);
    if (!options_.columns)
      throw InputError("no header names a quaternion and its time; say where they are, as in " +
                       key);
    Columns columns = find_columns(best);
    columns[0] = claimed_columns(best, shape_, options_.form)[0];
    // For the advice, move on to a column that no other role uses.
    while (columns[0] < 0 || std::ranges::count(columns, columns[0]) > 1) ++columns[0];
    throw InputError(fmt::format(
        "no column is named as the {}; add it, as in {}{}", shape_.along,
        columns_key(columns, shape_, options_.form),
        shape_.is_curve() ? "" : R"(, or if there is none, give the rows a second as "rate")"));
  }

  char separator_;
  const ValueShape& shape_;
  const CsvOptions& options_;
  std::vector<HeaderRow> above_;
  CsvLayout layout_;
  bool has_own_header_ = false;  ///< whether a header was found by the names in it
};

std::string suggest_column(const Cells& header, const std::string& name) {
  if (header.empty()) return "the file has no header, so give its number, from 1";
  const std::vector<std::string_view> headings(header.begin(), header.end());
  // Any letter is one typo away from any other, so a one-letter name gets the whole list.
  return name.size() > 1 ? text::suggest(name, headings) : text::list_choices(headings);
}

}  // namespace

int find_column(const Cells& header, const std::string& name) {
  if (const auto number = numbered_column(name)) return *number;
  const auto matches = [&](const std::string& cell) { return is_called(cell, name); };
  const auto found = std::ranges::find_if(header, matches);
  if (found == header.end()) {
    throw InputError(fmt::format("there is no column {}: {}", text::backticked(name),
                                 suggest_column(header, name)));
  }
  if (const auto twin = std::find_if(found + 1, header.end(), matches); twin != header.end()) {
    throw InputError(fmt::format("columns {} and {} are both named {}; give the number of one",
                                 found - header.begin() + 1, twin - header.begin() + 1,
                                 text::backticked(name)));
  }
  return static_cast<int>(found - header.begin());
}

std::optional<CsvLayout> map_layout(text::CsvRows& rows, char separator, const ValueShape& shape,
                                    const CsvOptions& options) {
  return ColumnMapper(separator, shape, options).map(rows);
}

}  // namespace earshot::tracks
