#include "tracks/csv_clock.h"

#include <fmt/format.h>

#include "text/escape.h"
#include "tracks/csv_cells.h"
#include "tracks/limits.h"

namespace earshot::tracks {

std::optional<std::string> CsvClock::unread_time_stamp(const std::string& cell) const {
  constexpr double kLatestSeconds = 1e11;  // since 1970
  const double time = cell_number(cell).value_or(0);
  if (origin_ || options_.starts_at_first_row || options_.has_time_unit() || time <= kMaxKeySeconds)
    return std::nullopt;
  return fmt::format(
      R"(time is {}, which looks like a clock's time stamp; add "time_origin": "first"{})",
      text::backticked(cell), time < kLatestSeconds ? "" : " and " + time_unit_key(time));
}

std::optional<double> CsvClock::seconds(double number, std::string_view cell) {
  // With a rate, the cell holds a frame number or a count of rows.
  if (options_.rate) {
    if (!first_frame_) first_frame_ = options_.starts_at_first_row ? number : 0;
    return (number - *first_frame_) / *options_.rate -
           origin_.value_or(TimeStamp{}).seconds_since({});
  }
  // With no origin and no unit, the cell is already in seconds of the scene.
  if (!origin_ && !options_.starts_at_first_row && !options_.time_digits) return number;
  // Subtract the origin before converting to a double, so that a large time stamp loses no digits.
  const auto stamp = parse_time_stamp(cell, options_.time_digits.value_or(0));
  if (!stamp) return std::nullopt;
  if (!origin_) origin_ = options_.starts_at_first_row ? *stamp : TimeStamp{};
  return stamp->seconds_since(*origin_);
}

std::string time_unit_key(double time) {
  // A present-day time stamp is about 2e12 in milliseconds, 2e15 in microseconds and 2e18 in
  // nanoseconds.
  return fmt::format(R"("time_unit": "{}")", time < 1e14 ? "ms" : time < 1e17 ? "us" : "ns");
}

}  // namespace earshot::tracks
