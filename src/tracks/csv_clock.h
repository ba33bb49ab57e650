#pragma once

#include <optional>
#include <string>

#include "tracks/csv_options.h"

namespace earshot::tracks {

/// Turns the times in a CSV file's rows into seconds on the scene's clock.
class CsvClock {
 public:
  explicit CsvClock(const CsvOptions& options) : options_(options), origin_(options.time_origin) {}

  /// The cause and the remedy, if a cell is a time since 1970 and no key says how to read it.
  [[nodiscard]] std::optional<std::string> unread_time_stamp(const std::string& cell) const;

  /// For the next row, whose time is `number`. The `cell` that spells it may have more digits than
  /// a double holds. Empty if the time is past the year 2115.
  [[nodiscard]] std::optional<double> seconds(double number, std::string_view cell);

 private:
  const CsvOptions& options_;
  std::optional<TimeStamp> origin_;
  std::optional<double> first_frame_;
};

/// The key `time_unit` for a time since 1970 that is too large to be seconds.
std::string time_unit_key(double time);

}  // namespace earshot::tracks
