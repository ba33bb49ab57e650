#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tracks/csv_cells.h"
#include "tracks/csv_options.h"
#include "tracks/key_track.h"

/// Reads a track from a CSV file. A track is a value over time, such as a source's position, and
/// its keys are the keyframes between which that value is interpolated.
namespace earshot::tracks {

/// Describes the attribute that a track controls, so that a CSV file can be matched to it.
struct ValueShape {
  std::string_view name;  ///< the attribute's name, which may head its column
  bool is_vector;
  double min;  ///< the range of valid values
  double max;
  bool is_gain = false;  ///< whether values may be given in decibels
  /// The independent variable: "time", or "distance" for a distance curve.
  std::string_view along = "time";

  /// Whether the values are angles that wrap around at a full turn.
  [[nodiscard]] bool goes_round() const {
    return name == "yaw" || name == "roll" || name == "azimuth";
  }
  /// `pitch` is an angle for the listener, but for a source it is a factor, which cannot be
  /// negative.
  [[nodiscard]] bool is_angle() const {
    return goes_round() || name == "elevation" || (name == "pitch" && min < 0);
  }
  /// Whether the keys are those of a distance curve.
  [[nodiscard]] bool is_curve() const { return along != "time"; }
};

/// The result of reading a CSV file.
struct CsvKeys {
  std::vector<Key> keys;
  std::vector<std::string> warnings;
  std::vector<double> w{};       ///< for quaternions, the w of each key, whose value has x, y and z
  std::size_t decibel_keys = 0;  ///< how many keys are gains that were written in decibels
};

/// Reads a track's keys from CSV text, as spreadsheets and loggers write it. The columns are
/// `time,value`, `time,x,y,z` or `distance,gain`, unless the header or `options` say otherwise.
/// Throws InputError with the row and the cause.
CsvKeys parse_csv_keys(std::string_view text, const ValueShape& shape,
                       const CsvOptions& options = {});

}  // namespace earshot::tracks
