#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "math/vec3.h"
#include "tracks/time_stamp.h"

namespace earshot::tracks {

/// A role is what a column is used for. Role 0 is time (or a distance curve's distance), and roles
/// 1 to 4 are the components of the value.
inline constexpr int kMostRoles = 5;

/// The names of roles 1 to 4, for each CsvOptions::Form.
inline constexpr std::array<std::array<std::string_view, kMostRoles - 1>, 3> kRoleNames{
    {{"x", "y", "z"}, {"azimuth", "elevation", "distance"}, {"qx", "qy", "qz", "qw"}}};

/// The scene's options for reading a track's CSV file, so that another tool's output can be used as
/// it is. A column is named by its heading, or by its number from 1.
struct CsvOptions {
  /// What a row's values are. `plain`: the track's own value, or its x, y and z. `polar`: azimuth,
  /// elevation and distance. `quaternion`: x, y, z and w.
  enum class Form { plain, polar, quaternion };

  Form form = Form::plain;
  /// Each role's column; "" for a role that has none.
  std::optional<std::array<std::string, kMostRoles>> columns{};
  /// Filters on rows: a column, and the cell that it must have.
  std::vector<std::array<std::string, 2>> where{};
  std::optional<TimeStamp> time_origin{};  ///< the file's time at the start of the scene
  bool starts_at_first_row = false;        ///< whether the first row's time is the origin
  /// Times are in units of 10^-digits seconds: 3 for milliseconds.
  std::optional<int> time_digits{};
  /// If set, times are frame numbers or row counts, with this many per second.
  std::optional<double> rate{};
  /// Multiplies the values; in a polar track or a distance curve, the distances.
  std::optional<double> scale{};
  Vec3 origin{};  ///< subtracted from the values before they are scaled
  /// The file's X, Y and Z axes, in OpenAL's coordinates.
  std::optional<std::array<Vec3, 3>> axes{};
  /// Whether rows with missing values are skipped, instead of being errors.
  bool bridges_gaps = false;

  [[nodiscard]] bool has_time_unit() const { return time_digits || rate; }
  /// Whether the columns are the user's choice, and not a guess.
  [[nodiscard]] bool names_columns() const { return columns || form == Form::quaternion; }
};

using CsvForm = CsvOptions::Form;

}  // namespace earshot::tracks
