#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tracks/csv_cells.h"
#include "tracks/csv_options.h"
#include "tracks/key_track.h"

namespace earshot::tracks {

/// What a track's values are.
struct ValueShape {
  std::string_view name;  ///< of the attribute, which may head its column
  bool is_vector;
  double min;
  double max;
  bool is_gain = false;             ///< whether "-6 dB" is a value
  std::string_view along = "time";  ///< what the keys lie along

  /// Whether the values are angles that go all the way round.
  [[nodiscard]] bool goes_round() const {
    return name == "yaw" || name == "roll" || name == "azimuth";
  }
  /// A source's `pitch` is a factor, and so is never negative.
  [[nodiscard]] bool is_angle() const {
    return goes_round() || name == "elevation" || (name == "pitch" && min < 0);
  }
  /// Whether the keys are those of a distance curve.
  [[nodiscard]] bool is_curve() const { return along != "time"; }
};

struct CsvKeys {
  std::vector<Key> keys;
  std::vector<std::string> warnings;
  std::vector<double> w{};  ///< of each key, if they are quaternions
};

/// The keys in rows of `time,value`, `time,x,y,z` or `distance,gain`, as spreadsheets and loggers
/// save them, or as `options` say. Throws InputError with the row and the cause.
CsvKeys parse_csv_keys(std::string_view text, const ValueShape& shape,
                       const CsvOptions& options = {});

}  // namespace earshot::tracks
