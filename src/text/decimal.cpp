#include "text/decimal.h"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

namespace earshot::text {

/// The fast path scales the value by a power of ten until it has ten digits before the point,
/// rounds it to an integer, prints that, and puts the point back. Values that are too large or too
/// small for this, or too near a rounding tie, go to fmt.
void append_ten_digits(double value, std::string& text) {
  constexpr int kDigits = 10;
  constexpr std::array kPowers{1e0, 1e1, 1e2, 1e3,  1e4,  1e5,  1e6,
                               1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13};
  if (value == 1 || (value == 0 && !std::signbit(value)))
    return text.push_back(value == 1 ? '1' : '0');
  const double size = std::abs(value);
  // Find how many decimals give ten digits, which means a scaled value of 1e9 or more. Starting at
  // 6 limits the fast path to values below 10,000.
  int decimals = 6;
  while (decimals + 1 < std::ssize(kPowers) && size * kPowers[decimals] < 1e9) ++decimals;
  // The product's rounding error is 1e-6 at most, so it can change the last digit only near a tie.
  const double scaled = size * kPowers[decimals];
  // `whole` is 0 unless the scaled value has ten digits, however it is rounded.
  const auto whole = scaled >= 1e9 + 1 && scaled < 1e10 - 1 ? static_cast<std::int64_t>(scaled) : 0;
  const double rest = scaled - static_cast<double>(whole);
  if (whole == 0 || std::abs(rest - 0.5) < 1e-5) {
    fmt::format_to(std::back_inserter(text), "{:.10g}", value);
    return;
  }
  // The ten digits go at the end. The zeros before them are the leading zeros of a value below 1.
  std::array<char, 16> digits{'0', '0', '0', '0', '0', '0'};
  char* end = digits.data() + digits.size();
  std::to_chars(end - kDigits, end, whole + (rest > 0.5 ? 1 : 0));
  char* const point = end - decimals;
  // The text begins one place before the leading digit, which is "0" for a value below 1.
  char* first = std::min(end - kDigits, point - 1) - 1;
  while (end > point && end[-1] == '0') --end;
  // Moves the digits before the point one place to the left, to make room for the point.
  std::copy(first + 1, point, first);
  point[-1] = '.';
  if (value < 0) *--first = '-';
  text.append(first, end > point ? end - first : point - 1 - first);
}

}  // namespace earshot::text
