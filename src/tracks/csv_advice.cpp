#include "tracks/csv_advice.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "text/escape.h"
#include "tracks/csv_words.h"

namespace earshot::tracks {
namespace {

/// The roles other than time (role 0), in the order in which people write them. Roles 1 to 3 are
/// the value or its three components, and role 4 is a quaternion's w, which is written first.
std::vector<int> value_roles(const ValueShape& shape, CsvForm form) {
  if (form == CsvForm::quaternion) return {4, 1, 2, 3};
  return shape.is_vector ? std::vector{1, 2, 3} : std::vector{1};
}

/// Whether a heading names the azimuth (role 1), the elevation (2) or the distance (3).
bool is_polar_part(std::string_view heading, int role) {
  constexpr std::array kNames{"az azi azim azimuth bearing", "el ele elev elevation",
                              "r dist distance radius range"};
  return mentions(heading, kNames[role - 1]);
}

/// The columns in which `row` has a number, except those `taken` and those headed as an object's ID
/// or a frame number.
std::vector<int> free_columns(const Cells& header, const Cells& row, const Columns& taken) {
  std::vector<int> columns;
  for (int column = 0; column < std::ssize(row); ++column) {
    const bool is_label = column < std::ssize(header) &&
                          (names_objects(header[column]) || mentions(header[column], "frame"));
    if (is_number(row[column]) && !is_label && std::ranges::count(taken, column) == 0)
      columns.push_back(column);
  }
  return columns;
}

/// Gives the `free` columns, in order, to the roles that no heading has claimed. `columns` has each
/// role's column, or -1 for none.
void fill_columns(Columns& columns, std::vector<int> free, const ValueShape& shape,
                  const CsvOptions& options) {
  std::vector<int> missing = value_roles(shape, options.form);
  std::erase_if(missing, [&](int role) { return columns[role] >= 0; });
  // A role may rightly have no column: a trajectory can lie in a plane, or at a fixed distance.
  const bool has_azimuth = options.form == CsvForm::polar && columns[1] >= 0;
  const bool has_two_axes =
      options.form == CsvForm::plain && shape.is_vector && missing.size() == 1;
  if (has_azimuth || has_two_axes) missing.clear();
  // Time takes the first free column in three cases: the values leave a column over; the columns
  // may be the time and part of a position; or the track is a distance curve.
  const bool may_be_plane = !options.rate && missing.size() == 3 && free.size() > 1;
  const bool has_spare = free.size() > missing.size() && !(options.rate && missing.empty());
  if (columns[0] < 0 && (has_spare || may_be_plane || shape.is_curve()))
    missing.insert(missing.begin(), 0);
  for (std::size_t index = 0; index < std::min(missing.size(), free.size()); ++index)
    columns[missing[index]] = free[index];
}

/// If some of the `free` columns were chosen over others by their order alone, a note that lists
/// those left out. Otherwise empty.
std::string unused_columns_note(const Cells& header, const std::vector<int>& free,
                                const Columns& columns) {
  Words passed_over;
  for (const int column : free) {
    if (column < std::ssize(header) && std::ranges::count(columns, column) == 0)
      passed_over.push_back(describe_column(header, column));
  }
  if (passed_over.empty() || passed_over.size() == free.size()) return "";
  return fmt::format(" (that is a guess, which leaves out {})", fmt::join(passed_over, "; "));
}

/// Advice to read the column of `role` as a separate track, under the key `name`.
std::string advice_for_own_track(std::string_view name, const Columns& columns, int role,
                                 std::string_view more = "") {
  return fmt::format(R"(give each angle its own track, as in "{}": {{"csv": ..., {}{}}})", name,
                     columns_key({columns[0], columns[role], -1, -1, -1}, {}, {}), more);
}

}  // namespace

std::string_view layout_of(const ValueShape& shape) {
  if (shape.is_curve()) return "distance,gain";
  return shape.is_vector ? "time,x,y,z" : "time,value";
}

std::string_view role_name(int role, const ValueShape& shape, CsvForm form) {
  if (role == 0) return shape.along;
  if (shape.is_vector) return kRoleNames[static_cast<int>(form)][role - 1];
  return shape.is_curve() ? shape.name : "value";
}

std::string describe_column(const Cells& header, int column) {
  return fmt::format("column {}, {}", column + 1, text::backticked(header[column]));
}

std::string columns_key(const Columns& columns, const ValueShape& shape, CsvForm form) {
  std::vector<int> roles = value_roles(shape, form);
  roles.insert(roles.begin(), 0);
  Words members;
  for (const int role : roles) {
    if (columns[role] >= 0)
      members.push_back(
          fmt::format(R"("{}": {})", role_name(role, shape, form), columns[role] + 1));
  }
  return fmt::format(R"("columns": {{{}}})", fmt::join(members, ", "));
}

Columns claimed_columns(const Cells& header, const ValueShape& shape, CsvForm form, int first) {
  Columns columns{-1, -1, -1, -1, -1};
  // Gives a role with no column the first unclaimed one, from `from` on, whose heading passes
  // `is_meant`. So of several claims for one role, the first that succeeds wins.
  const auto claim = [&](int role, int from, const auto& is_meant) {
    for (int column = from; columns[role] < 0 && column < std::ssize(header); ++column) {
      if (std::ranges::count(columns, column) == 0 && is_meant(header[column]))
        columns[role] = column;
    }
  };
  claim(0, 0, [&](const auto& heading) { return role_of(heading, shape) == 0; });
  for (const int role : value_roles(shape, form)) {
    const auto has_letter = [&](const auto& heading) {
      return axis_letter(heading) == "xyzw"[role - 1];
    };
    if (form == CsvForm::polar) {
      claim(role, first, [&](const auto& heading) { return is_polar_part(heading, role); });
    } else if (form == CsvForm::quaternion) {
      claim(role, first, [&](const auto& heading) {
        return has_letter(heading) && !kind_of_rotation(heading).empty();
      });
      // Plain x, y and z may also head a position, so take the ones next to the w.
      claim(role, std::max(first, columns[4] - 3), has_letter);
    } else {
      claim(role, first, [&](const auto& heading) { return role_of(heading, shape) == role; });
      claim(role, first, [&](const auto& heading) { return fits(heading, role, shape); });
      claim(role, first, [&](const auto& heading) {
        return shape.is_gain && mentions(heading, "volume vol level amplitude attenuation loss db");
      });
    }
  }
  claim(0, 0, [&](const auto& heading) { return names_axis(heading, shape); });
  return columns;
}

std::string likely_columns_key(const Cells& header, const Cells& row, const ValueShape& shape,
                               const CsvOptions& options, int first) {
  // A row with fewer cells than the data has numbers is a title, and not a header.
  const Cells headings =
      std::ssize(header) >= std::ranges::count_if(row, is_number) ? header : Cells();
  CsvOptions likely = options;
  if (options.form == CsvForm::plain && shape.is_vector &&
      claimed_columns(headings, shape, CsvForm::plain)[1] < 0 &&
      claimed_columns(headings, shape, CsvForm::polar)[1] >= 0)
    likely.form = CsvForm::polar;
  Columns columns = claimed_columns(headings, shape, likely.form, first);
  const std::vector<int> free = free_columns(headings, row, columns);
  fill_columns(columns, free, shape, likely);
  // If no column of values was found, suggest the default order.
  if (*std::max_element(columns.begin() + 1, columns.end()) < 0) {
    columns[0] = 0;
    for (int column = 1; const int role : value_roles(shape, likely.form)) columns[role] = column++;
  }
  const bool needs_rate = columns[0] < 0 && !options.rate && !shape.is_curve();
  return columns_key(columns, shape, likely.form) +
         (needs_rate ? R"( with the rows a second, such as "rate": 100)" : "") +
         unused_columns_note(headings, free, columns);
}

std::string advice_for_rotation(const Cells& header, const Cells& row, const Columns& columns,
                                int role, const ValueShape& shape, const CsvOptions& options) {
  const std::string& heading = header[columns[role]];
  if (const int other = claimed_columns(header, shape, CsvForm::plain)[role];
      other >= 0 && kind_of_rotation(header[other]).empty())
    return "name the columns, as in " + likely_columns_key(header, row, shape, options);
  if (kind_of_rotation(heading) == "a quaternion") return std::string(kQuaternionAdvice);
  if (mentions(heading, "lat latitude lon lng longitude"))
    return "convert the places to lengths, under the headings x, y and z";
  if (kind_of_rotation(heading) == "a rotation" || mentions(heading, "yaw pitch roll")) {
    return "for the listener's `orientation`, " +
           advice_for_own_track(mentions(heading, "pitch")  ? "pitch"
                                : mentions(heading, "roll") ? "roll"
                                                            : "yaw",
                                columns, role);
  }
  CsvOptions polar = options;
  polar.form = CsvForm::polar;
  return "for angles round the origin, with an elevation of 0 at the horizon, add " +
         likely_columns_key(header, row, shape, polar);
}

std::string advice_to_scale(std::string_view scale, const Columns& columns, int role,
                            CsvForm form) {
  const std::string key = fmt::format(R"("scale": {})", scale);
  // In a polar track, `scale` applies to the distance, so the angle needs a track of its own.
  if (form != CsvForm::polar) return "add " + key;
  return advice_for_own_track(kRoleNames[static_cast<int>(form)][role - 1], columns, role,
                              ", " + key);
}

}  // namespace earshot::tracks
