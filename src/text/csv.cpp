#include "text/csv.h"

#include <algorithm>

#include "text/words.h"

namespace earshot::text {

bool CsvRows::next() {
  if (rest_.empty()) return false;
  line_ = next_line_++;
  cells_.clear();
  const auto ends_cell = [this](char letter) {
    return letter == separator_ || letter == '\n' || (separator_ == ' ' && letter == '\t');
  };
  for (bool more = true; more;) {
    skip_blanks();
    std::string& cell = cells_.emplace_back();
    if (rest_.starts_with('"')) read_quoted(cell);
    const std::size_t size = std::ranges::find_if(rest_, ends_cell) - rest_.begin();
    cell += trim(rest_.substr(0, size));
    more = size < rest_.size() && rest_[size] != '\n';
    rest_.remove_prefix(std::min(size + 1, rest_.size()));
  }
  return true;
}

void CsvRows::skip_blanks() {
  rest_.remove_prefix(
      std::min(rest_.find_first_not_of(separator_ == '\t' ? " " : " \t"), rest_.size()));
}

/// Reads the quoted text at the start of `rest_`, in which two quotes stand for one.
void CsvRows::read_quoted(std::string& cell) {
  std::string_view rest = rest_;
  std::string quoted;
  while (rest.starts_with('"')) {
    const std::size_t close = rest.find('"', 1);
    if (close == std::string_view::npos) return;  // an unclosed quote is an ordinary character
    quoted += rest.substr(1, close - 1);
    rest.remove_prefix(close + 1);
    if (rest.starts_with('"')) quoted += '"';
  }
  next_line_ += std::ranges::count(quoted, '\n');
  cell = std::move(quoted);
  rest_ = rest;
}

}  // namespace earshot::text
