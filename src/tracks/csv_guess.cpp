// Implements guess_layout (csv_layout.h): finds the columns of a track's CSV file when the scene
// does not name them. A header with the usual names decides. Without one, the columns are taken in
// their default order, and any header is checked against that.
//
// A role is what a column is used for: role 0 is time, and roles 1 to 3 are the value, or its x, y
// and z. `layout_.is_named` is set once a header has named every role that the track needs.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "errors/errors.h"
#include "text/escape.h"
#include "text/words.h"
#include "tracks/csv_advice.h"
#include "tracks/csv_header.h"
#include "tracks/csv_words.h"

namespace earshot::tracks {
namespace {

/// The column that a row's headings name for each role, or -1 for a role that they do not name.
struct NamedColumns {
  /// If the scene gives a rate, the time column holds frame numbers, or is absent.
  NamedColumns(const Cells& cells, const ValueShape& shape, bool has_rate) {
    for (int column = 0; column < std::ssize(cells); ++column) {
      int role = role_of(cells[column], shape);
      if (has_rate && role <= 0)
        role = words_of(cells[column]).front().starts_with("frame") ? 0 : -1;
      if (role < 0) continue;
      const int earlier = std::exchange(columns[role], column);
      if (earlier >= 0 && !duplicate) duplicate = {earlier, column};
    }
    // After time, `columns` has room for x, y, z and a quaternion's w. A vector leaves one of those
    // four unnamed, and a scalar leaves three.
    is_complete = (has_rate || columns[0] >= 0) &&
                  std::count(columns.begin() + 1, columns.end(), -1) == (shape.is_vector ? 1 : 3);
  }

  Columns columns{-1, -1, -1, -1, -1};
  bool is_complete = false;  ///< whether every role that the track needs is named
  std::optional<std::array<int, 2>> duplicate;  ///< the first two columns that name the same role
};

/// Reads the rows above the data, and works out the CsvLayout.
class LayoutGuesser {
 public:
  LayoutGuesser(text::CsvRows& rows, char separator, const ValueShape& shape,
                const CsvOptions& options)
      : separator_(separator),
        rows_(rows),
        shape_(shape),
        options_(options),
        width_(shape.is_vector ? 4 : 2),
        header_line_(find_header_line(rows)) {}

  std::optional<CsvLayout> guess() {
    while (rows_.next()) {
      if (begins_data(rows_.cells())) return std::move(layout_);
    }
    return std::nullopt;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("row {}: {}", rows_.line(), cause));
  }

  [[nodiscard]] NamedColumns named_in(const Cells& cells) const {
    return {cells, shape_, options_.rate.has_value()};
  }

  /// The line of a header that names every column, or 0 if there is none before the first row that
  /// begins with a number. The rows above such a header are a preamble, however many numbers they
  /// hold.
  [[nodiscard]] std::int64_t find_header_line(text::CsvRows rows) const {
    for (int row = 0; row < kRowsSniffed && rows.next(); ++row) {
      const Cells& cells = rows.cells();
      const auto first = std::ranges::find_if_not(cells, &std::string::empty);
      if (first == cells.end()) continue;
      if (is_number(*first)) break;
      if (named_in(cells).is_complete) return rows.line();
    }
    return 0;
  }

  /// Returns true at the first row of data, having settled the columns. Any earlier row is noted as
  /// a possible header.
  bool begins_data(const Cells& cells) {
    if (std::ranges::all_of(cells, &std::string::empty)) return false;
    const auto numbers = std::ranges::count_if(cells, is_number);
    const bool is_title =
        !layout_.is_named && numbers < 2 && !is_number(cells.front()) && !has_failed_formula(cells);
    const bool is_preamble = (is_title || numbers == 0) && !has_gap_marks(cells);
    if (is_comment(cells) || is_preamble || rows_.line() < header_line_) {
      if (!is_comment(cells) || !layout_.is_named) read_header(cells);
      return false;
    }
    settle_columns(cells);
    return true;
  }

  /// Whether a row is data that begins with a gap mark such as `NaN`. A row with no number at all
  /// is data only if times come from counting rows.
  [[nodiscard]] bool has_gap_marks(const Cells& cells) const {
    if (!marks_gap(cells.front())) return false;
    const bool counts_rows = layout_.is_named ? layout_.columns[0] < 0 : std::ssize(cells) < width_;
    return std::ranges::any_of(cells, is_number) || (options_.rate && counts_rows);
  }

  /// Records a row above the data, and takes the columns from it if it names them all.
  void read_header(Cells cells) {
    const bool in_comment = is_comment(cells);
    if (cells.front() == "#") cells.erase(cells.begin());
    const NamedColumns found = named_in(cells);
    if (found.is_complete) {
      if (found.duplicate) refuse_duplicate(cells, *found.duplicate);
      layout_.is_named = true;
      layout_.columns = found.columns;
      // When a header names every column, comments do not count as headers.
      std::erase_if(above_, [](const HeaderRow& row) { return row.is_comment; });
    }
    if (found.is_complete ||
        (!layout_.is_named && !cells.empty() && !cells.front().starts_with('#')))
      layout_.header = cells;
    if (std::ssize(above_) == kRowsSniffed) above_.erase(above_.begin());
    above_.push_back({std::move(cells), rows_.line(), in_comment, in_comment || separator_ == ' ',
                      found.is_complete});
  }

  [[noreturn]] void refuse_duplicate(const Cells& header, const std::array<int, 2>& columns) const {
    // Motion capture software says in the row above the header what each x, y and z belongs to.
    const auto describe = [&](int column) {
      const bool has_group = !above_.empty() && column < std::ssize(above_.back().cells) &&
                             !above_.back().cells[column].empty();
      return describe_column(header, column) +
             (has_group ? " under " + text::backticked(above_.back().cells[column]) : "");
    };
    // If the second of the two columns is described as a position, the advice starts from that one.
    const int first = describe(columns[1]).find("Position") != std::string::npos ? columns[1] : 0;
    fail(fmt::format(
        "the header names a column of {} twice, in {}, and {}; say which are meant, as in {}",
        layout_of(shape_), describe(columns[0]), describe(columns[1]),
        likely_columns_key(header, {}, shape_, options_, first)));
  }

  /// Falls back on the default order if no header named the columns, and then checks the headings.
  void settle_columns(const Cells& first_row) {
    Columns& columns = layout_.columns;
    const Cells& header = layout_.header;
    if (!layout_.is_named) {
      // Skip empty columns at the left.
      int first = 0;
      while (first_row[first].empty() && (header.empty() || header.front().empty())) ++first;
      const auto last = std::find_if_not(first_row.rbegin(), first_row.rend(),
                                         [](const auto& cell) { return cell.empty(); });
      const bool lacks_time = options_.rate && first_row.rend() - last - first < width_;
      for (int role = lacks_time ? 1 : 0; role < width_; ++role) columns[role] = first++;
      fit_comments_to(first_row);
    }
    layout_.most_cells = layout_.is_named ? std::ssize(header) : columns[width_ - 1] + 1;
    check_headings(above_, first_row, shape_, options_, layout_);
    if (!layout_.is_named && std::ssize(header) >= width_) check_order(first_row);
  }

  /// Keeps only the comments that could be a header: those with one cell, or one word, for each
  /// cell of the data.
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

  /// Fails if a header, which does not name every column, contradicts the default order.
  void check_order(const Cells& first_row) const {
    // Headings of columns that the default order would misread as seconds or as x, y and z.
    constexpr std::array kOthers{"frame", "frames", "azimuth", "az", "lat", "latitude"};
    for (int column = 0; column < std::ssize(layout_.header); ++column) {
      const int role = role_of(layout_.header[column], shape_);
      const bool other = !options_.rate &&
                         std::ranges::count(kOthers, words_of(layout_.header[column]).front()) > 0;
      if ((role >= 0 && column != layout_.columns[role]) ||
          (other && (shape_.is_vector || column == layout_.columns[0]))) {
        fail(fmt::format("the header above does not fit {} at {}; name the columns, as in {}",
                         layout_of(shape_), describe_column(layout_.header, column),
                         likely_columns_key(layout_.header, first_row, shape_, options_)));
      }
    }
  }

  char separator_;
  text::CsvRows& rows_;
  const ValueShape& shape_;
  const CsvOptions& options_;
  int width_;  ///< the number of columns in the default order
  std::int64_t header_line_;
  std::vector<HeaderRow> above_;  ///< the most recent rows before the data
  CsvLayout layout_;
};

}  // namespace

std::optional<CsvLayout> guess_layout(text::CsvRows& rows, char separator, const ValueShape& shape,
                                      const CsvOptions& options) {
  return LayoutGuesser(rows, separator, shape, options).guess();
}

}  // namespace earshot::tracks
