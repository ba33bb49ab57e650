#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace earshot::tracks {

/// A time that a double cannot hold, such as nanoseconds since 1970.
struct TimeStamp {
  std::int64_t nanoseconds = 0;
  double rest = 0;  ///< of a nanosecond

  [[nodiscard]] double seconds_since(const TimeStamp& origin) const {
    return (static_cast<double>(nanoseconds - origin.nanoseconds) + (rest - origin.rest)) / 1e9;
  }
};

/// The largest time stamp, in seconds. Two of them still have a difference.
inline constexpr double kMaxStampSeconds = 4.6e9;

/// `text` is a decimal number, in a unit that has `digits` more than seconds do. Empty if it is too
/// large.
std::optional<TimeStamp> parse_time_stamp(std::string_view text, int digits);

}  // namespace earshot::tracks
