#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "math/vec3.h"
#include "tracks/time_stamp.h"

namespace earshot::tracks {

/// Time, and then up to four numbers.
inline constexpr int kMostRoles = 5;

/// The names of those numbers, by CsvOptions::Form.
inline constexpr std::array<std::array<std::string_view, kMostRoles - 1>, 3> kRoleNames{
    {{"x", "y", "z"}, {"azimuth", "elevation", "distance"}, {"qx", "qy", "qz", "qw"}}};

/// How a file of another tool is to be read. A column is named by its heading or its number from 1.
struct CsvOptions {
  /// What the numbers of a row are: as the track has them, azimuth, elevation and distance, or x,
  /// y, z and w.
  enum class Form { plain, polar, quaternion };

  Form form = Form::plain;
  std::optional<std::array<std::string, kMostRoles>> columns{};  ///< empty for a role that has none
  std::vector<std::array<std::string, 2>> where{};               ///< a column, and its cell
  std::optional<TimeStamp> time_origin{};
  bool starts_at_first_row = false;
  std::optional<int> time_digits{};  ///< of the time's unit: 3 for milliseconds
  std::optional<double> rate{};
  std::optional<double> scale{};
  Vec3 origin{};
  std::optional<std::array<Vec3, 3>> axes{};  ///< where the file's X, Y and Z point
  bool bridges_gaps = false;

  [[nodiscard]] bool has_time_unit() const { return time_digits || rate; }
  /// Whether the columns are the user's choice, and not a guess.
  [[nodiscard]] bool names_columns() const { return columns || form == Form::quaternion; }
};

using CsvForm = CsvOptions::Form;

}  // namespace earshot::tracks
