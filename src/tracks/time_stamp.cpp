#include "tracks/time_stamp.h"

#include <algorithm>

#include "text/words.h"

namespace earshot::tracks {

std::optional<TimeStamp> parse_time_stamp(std::string_view text, int digits) {
  constexpr auto kMost = static_cast<std::int64_t>(kMaxStampSeconds * 1e9);
  const auto is_digit = [](char letter) { return letter >= '0' && letter <= '9'; };
  text = text::trim(text);
  const std::size_t mark = text.find_first_of("eE");
  const double exponent =
      mark == std::string_view::npos ? 0 : text::parse_number(text.substr(mark + 1)).value_or(0);
  text = text.substr(0, mark);
  // How many of the digits still to come belong to the whole nanoseconds. A second has 9 digits of
  // nanoseconds, and the clamp keeps an absurd exponent from making the loops long.
  auto left = std::ranges::count_if(text.substr(0, text.find_first_of(".,")), is_digit) + 9 -
              digits + static_cast<std::int64_t>(std::clamp(exponent, -400.0, 400.0));
  TimeStamp stamp;
  double place = 1;
  for (; left < 0; ++left) place /= 10;
  const auto add_digit = [&](int digit) {
    if (left == 0) {
      stamp.rest += digit * (place /= 10);
    } else {
      --left;
      // The cap prevents overflow, and keeps a number that is too large above kMost.
      stamp.nanoseconds = std::min(stamp.nanoseconds, kMost / 10 + 1) * 10 + digit;
    }
  };
  for (const char letter : text) {
    if (is_digit(letter)) add_digit(letter - '0');
  }
  while (left > 0) add_digit(0);
  if (stamp.nanoseconds > kMost) return std::nullopt;
  const bool is_negative = text.starts_with('-') || text.starts_with("\u2212");
  return is_negative ? TimeStamp{-stamp.nanoseconds, -stamp.rest} : stamp;
}

}  // namespace earshot::tracks
