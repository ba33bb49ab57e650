#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace earshot::text {

/// Splits delimited text into rows of trimmed cells, with quoting as in RFC 4180.
class CsvRows {
 public:
  /// `text` must outlive this object. A space as `separator` stands for any run of spaces and tabs.
  CsvRows(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  /// Moves to the next row; false at the end.
  bool next();

  [[nodiscard]] const std::vector<std::string>& cells() const { return cells_; }

  /// The line of the text on which the current row begins, counted from 1. A quoted cell can span
  /// lines.
  [[nodiscard]] std::int64_t line() const { return line_; }

 private:
  void skip_blanks();
  void read_quoted(std::string& cell);

  std::string_view rest_;  ///< the text that has not been read yet
  char separator_;
  std::vector<std::string> cells_;
  std::int64_t line_ = 0;
  std::int64_t next_line_ = 1;
};

}  // namespace earshot::text
