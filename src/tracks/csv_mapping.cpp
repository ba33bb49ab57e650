#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "text/errors.h"
#include "text/escape.h"
#include "text/words.h"
#include "tracks/csv_layout.h"

namespace earshot::tracks {
namespace {

constexpr std::size_t kLongestPreamble = 1000;

/// From 0.
std::optional<int> numbered_column(const std::string& name) {
  const double number = text::parse_number(name).value_or(0);
  if (number < 1 || number > 1e6 || number != std::floor(number)) return std::nullopt;
  return static_cast<int>(number) - 1;
}

/// A heading answers to its name without its unit, too.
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

/// Finds the columns that the user has named, and where the preamble ends.
class Mapper {
 public:
  explicit Mapper(const CsvOptions& options) : options_(options) {}

  std::optional<CsvLayout> map(text::CsvRows& rows) {
    std::optional<text::CsvRows> start;  // of rows that may be gaps
    if (names_all({})) take_columns({});
    while (rows.next() && above_.size() < kLongestPreamble) {
      const Cells& cells = rows.cells();
      if (std::ranges::all_of(cells, &std::string::empty)) continue;
      if (!layout_.is_named && !options_.columns && above_.empty() && cells.size() == kMostRoles &&
          std::ranges::all_of(cells, is_number))
        layout_ = {
            .columns = {0, 2, 3, 4, 1},
            .is_named = true,
            .warnings = {
                "with no header, the rows are taken as time,w,x,y,z; if that is right, add " +
                std::string(kQuaternionKey)}};
      if (!layout_.is_named || is_comment(cells) || is_words(cells)) {
        if (!is_comment(cells)) start.reset();
        note_above(without_comment_mark(cells));
        continue;
      }
      if (!start) start = rows;
      if (is_full(cells)) break;
    }
    if (!layout_.is_named) refuse_names();
    if (!start) return std::nullopt;
    rows = *start;
    check_units();
    return layout_;
  }

 private:
  [[nodiscard]] bool is_full(const Cells& cells) const {
    return std::ranges::all_of(layout_.columns, [&](int column) {
      return column < 0 || (column < std::ssize(cells) && is_number(cells[column]));
    });
  }

  /// A row that begins with a number is data, so that a fault in it is told of.
  [[nodiscard]] bool is_words(const Cells& cells) const {
    return !is_full(cells) && !has_failed_formula(cells) &&
           !is_number(*std::ranges::find_if_not(cells, &std::string::empty));
  }

  void note_above(const Cells& cells) {
    above_.push_back(cells);
    if (!layout_.is_named && names_all(cells)) take_columns(cells);
    if (layout_.is_named && !has_own_header_ &&
        std::ssize(cells) > std::ranges::max(layout_.columns))
      layout_.header = cells;
  }

  /// Those that the user gave, or else the usual ones of a quaternion that this row has.
  [[nodiscard]] std::array<std::string, kMostRoles> names_for(const Cells& cells) const {
    if (options_.columns) return *options_.columns;
    const bool has_q =
        std::ranges::any_of(cells, [](const auto& cell) { return is_called(cell, "qw"); });
    if (has_q) return {"", "qx", "qy", "qz", "qw"};
    return {"", "x", "y", "z", "w"};
  }

  [[nodiscard]] bool seeks_time() const { return !options_.rate && names_for({})[0].empty(); }

  static Cells::const_iterator find_time(const Cells& cells) {
    return std::ranges::find_if(cells, [](const auto& cell) { return role_of(cell, {}) == 0; });
  }

  static bool has_column(const Cells& cells, const std::string& name) {
    return name.empty() || numbered_column(name) ||
           std::ranges::any_of(cells, [&](const auto& cell) { return is_called(cell, name); });
  }

  [[nodiscard]] bool names_all(const Cells& cells) const {
    if (seeks_time() && find_time(cells) == cells.end()) return false;
    return std::ranges::all_of(names_for(cells),
                               [&](const auto& name) { return has_column(cells, name); });
  }

  void take_columns(const Cells& header) {
    const auto names = names_for(header);
    for (int role = 0; role < kMostRoles; ++role)
      layout_.columns[role] = names[role].empty() ? -1 : find_column(header, names[role]);
    layout_.header = header;
    layout_.is_named = true;
    has_own_header_ = !header.empty();
    if (seeks_time()) layout_.columns[0] = static_cast<int>(find_time(header) - header.begin());
  }

  [[noreturn]] void refuse_names() const {
    if (!options_.columns)
      throw InputError("no header names a quaternion; say where it is, as in " +
                       std::string(kQuaternionKey));
    // The row with the most of the names is the header, and with none, the one with the most words.
    Cells best;
    std::pair<std::ptrdiff_t, std::ptrdiff_t> most;
    for (const Cells& cells : above_) {
      const std::pair score{
          std::ranges::count_if(*options_.columns,
                                [&](const auto& name) { return has_column(cells, name); }),
          std::ssize(cells) - std::ranges::count_if(cells, is_number)};
      if (score.second > 0 && score > most) std::tie(most, best) = std::tie(score, cells);
    }
    for (const std::string& name : *options_.columns) {
      if (!name.empty()) find_column(best, name);
    }
    throw InputError(R"(no column is named as the time; add it to "columns", or give a "rate")");
  }

  void check_units() {
    for (const Cells& cells : above_) {
      if (std::ssize(cells) <= std::ranges::max(layout_.columns)) continue;
      if (const int time = layout_.columns[0]; time >= 0 && !options_.has_time_unit())
        refuse_other_time_unit(cells[time]);
      for (int role = 1; role < kMostRoles; ++role) {
        if (layout_.columns[role] < 0) continue;
        const std::string unit = words_of(cells[layout_.columns[role]]).back();
        const bool is_polar = options_.form == CsvOptions::Form::polar;
        if (unit.starts_with("rad") && unit != "radius" && (is_polar || !options_.scale))
          throw InputError(in_radians(describe_column(cells, layout_.columns[role]), is_polar));
        if ((unit == "mm" || unit == "cm") && !options_.scale && layout_.warnings.empty())
          layout_.warnings.push_back(fmt::format(R"(lengths are in {}; for metres add "scale": {})",
                                                 unit, unit == "mm" ? "0.001" : "0.01"));
      }
    }
  }

  const CsvOptions& options_;
  std::vector<Cells> above_;
  CsvLayout layout_;
  bool has_own_header_ = false;  ///< one that was found by its names
};

}  // namespace

int find_column(const Cells& header, const std::string& name) {
  if (const auto number = numbered_column(name)) return *number;
  const auto matches = [&](const std::string& cell) { return is_called(cell, name); };
  const auto found = std::ranges::find_if(header, matches);
  if (found == header.end()) {
    throw InputError(fmt::format(
        "there is no column {}: {}", text::backticked(name),
        header.empty()
            ? "the file has no header, so give its number, from 1"
            : text::suggest(name, std::vector<std::string_view>(header.begin(), header.end()))));
  }
  if (const auto twin = std::find_if(found + 1, header.end(), matches); twin != header.end()) {
    throw InputError(fmt::format("columns {} and {} are both named {}; give the number of one",
                                 found - header.begin() + 1, twin - header.begin() + 1,
                                 text::backticked(name)));
  }
  return static_cast<int>(found - header.begin());
}

std::optional<CsvLayout> map_layout(text::CsvRows& rows, const CsvOptions& options) {
  return Mapper(options).map(rows);
}

}  // namespace earshot::tracks
