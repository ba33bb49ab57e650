#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// Interprets single cells and rows of a track's CSV file: numbers, decibels, gaps and comments.
namespace earshot::tracks {

/// The cells of one row.
using Cells = std::vector<std::string>;

/// How many rows at the start of a file are examined to find its separator and its header.
inline constexpr int kRowsSniffed = 50;

/// The linear gain that text such as "-6 dB" stands for; empty if it is not in that form.
std::optional<double> parse_decibels(std::string_view text);

/// The number in a cell, which may have a decimal point or a decimal comma.
std::optional<double> cell_number(std::string_view cell);
/// Whether a cell holds a number, or decibels such as "-6 dB".
bool is_number(const std::string& cell);

/// The decibels in a cell such as "-6 dB" or "-inf dB". A number without the unit is accepted only
/// if the column is `in_decibels`.
std::optional<double> cell_decibels(std::string_view cell, bool in_decibels);
/// Converts the result of `cell_decibels` to a linear gain.
double gain_of(double decibels);

/// Whether a cell is what programs write for a missing number, such as `NaN` or `n/a`.
bool marks_gap(const std::string& cell);

/// Advice for the user about a cell that should be a number, but is not.
std::string_view advice_for_cell(const std::string& cell);

/// Whether a number's comma could be a thousands separator, as in `1,250`.
bool may_have_thousands(std::string_view cell);

/// Whether a row of numbers begins with what a spreadsheet writes for a failed formula or a narrow
/// column: `#DIV/0!`, `#N/A`, `####`, or the same in another language.
bool has_failed_formula(const Cells& cells);
/// Whether a row begins with `#`, other than as a failed formula.
bool is_comment(const Cells& cells);
/// Whether a row is a comment or blank.
bool is_skipped(const Cells& cells);

/// Guesses a file's separator: the one that splits its first rows into the most numbers.
char find_separator(std::string_view text);

}  // namespace earshot::tracks
