#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace earshot::tracks {

/// A time with more digits than a double holds, such as nanoseconds since 1970.
struct TimeStamp {
  std::int64_t nanoseconds = 0;
  double rest = 0;  ///< the remaining fraction of a nanosecond

  [[nodiscard]] double seconds_since(const TimeStamp& origin) const {
    return (static_cast<double>(nanoseconds - origin.nanoseconds) + (rest - origin.rest)) / 1e9;
  }
};

/// The largest time stamp, in seconds. The difference of any two still fits in 64 bits.
inline constexpr double kMaxStampSeconds = 4.6e9;

/// Parses a decimal number without losing digits. Its unit is 10^-`digits` seconds, so `digits` is
/// 3 for milliseconds. `text` must already be known to be a number. Empty if the time is beyond
/// kMaxStampSeconds.
std::optional<TimeStamp> parse_time_stamp(std::string_view text, int digits);

}  // namespace earshot::tracks
