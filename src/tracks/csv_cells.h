#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// What the cells of a track's file hold.
namespace earshot::tracks {

using Cells = std::vector<std::string>;

/// The separator, and the header with it, is found within this many rows.
inline constexpr int kRowsSniffed = 50;

/// The gain that text such as "-6 dB" stands for.
std::optional<double> parse_decibels(std::string_view text);

/// With a decimal point or comma.
std::optional<double> cell_number(std::string_view cell);
bool is_number(const std::string& cell);

/// The decibels in a cell such as "-6 dB" or "-inf dB", or in a bare number of a column that is
/// `in_decibels`.
std::optional<double> cell_decibels(std::string_view cell, bool in_decibels);
/// The gain for what `cell_decibels` gives.
double gain_of(double decibels);

/// Whether a cell is what programs write for a missing number, such as `NaN` or `n/a`.
bool marks_gap(const std::string& cell);

/// What to do about a cell that should be a number, but is not.
std::string_view advice_for_cell(const std::string& cell);

/// Whether a number's comma may as well separate thousands, as in `1,250`.
bool may_have_thousands(std::string_view cell);

/// Whether a row of numbers begins with what a spreadsheet writes for a failed formula or a narrow
/// column: `#DIV/0!`, `#N/A`, `####`, or the same in another language.
bool has_failed_formula(const Cells& cells);
bool is_comment(const Cells& cells);
/// Whether it is a comment, or blank.
bool is_skipped(const Cells& cells);

/// The separator that makes numbers of the most cells.
char find_separator(std::string_view text);

}  // namespace earshot::tracks
