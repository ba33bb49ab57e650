#pragma once

#include <optional>
#include <string>

#include "tracks/csv_options.h"

namespace earshot::tracks {

/// Converts the time column of a CSV file to seconds of the scene, applying the options for its
/// unit, its origin and its rate.
class CsvClock {
 public:
  explicit CsvClock(const CsvOptions& options) : options_(options), origin_(options.time_origin) {}

  /// An error message, with advice, if `cell` looks like a Unix time stamp and no option says how
  /// to read it.
  [[nodiscard]] std::optional<std::string> unread_time_stamp(const std::string& cell) const;

  /// The time of the next row. `number` is the value of its time cell, and `cell` is the text,
  /// which may have more digits than a double holds. Empty if the time is past the year 2115.
  [[nodiscard]] std::optional<double> seconds(double number, std::string_view cell);

 private:
  const CsvOptions& options_;
  std::optional<TimeStamp> origin_;
  std::optional<double> first_frame_;
};

/// The JSON text of the `time_unit` key that suits a Unix time stamp too large to be in seconds.
std::string time_unit_key(double time);

}  // namespace earshot::tracks
