#include "scene/read/csv_options.h"

#include <fmt/format.h>

#include <algorithm>

#include "scene/read/tracks.h"
#include "scene/read/values.h"
#include "tracks/csv_advice.h"

namespace earshot::scene {
namespace {

using tracks::CsvForm;

/// A value that may be written as a number or as text, in the form of a CSV cell.
std::string read_cell(const Field& field) {
  return field.is_number() ? fmt::format("{}", field.number()) : field.text();
}

/// Reads `columns`, which gives a column's heading or number for each role. A role is what a column
/// is used for: role 0 is usually time, and the others are the parts of the value.
void read_columns(const Field& field, const tracks::ValueShape& shape,
                  tracks::CsvOptions& options) {
  if (!field.is_object()) {
    field.fail_expected(fmt::format(R"(names or numbers by role, such as {{"{}": 1, "{}": 2}})",
                                    shape.along, tracks::role_name(1, shape, options.form)));
  }
  if (options.form == CsvForm::plain && shape.is_vector && is_polar(field))
    options.form = CsvForm::polar;
  std::vector<std::string_view> roles{"time"};
  std::ranges::remove_copy(tracks::kRoleNames[static_cast<int>(options.form)],
                           std::back_inserter(roles), "");
  if (!shape.is_vector) roles = {shape.along, tracks::role_name(1, shape, options.form)};
  const Fields fields(field, roles);
  if (!fields.all_known()) field.fail("these are not the roles of this track's columns");
  auto& columns = options.columns.emplace();
  for (std::size_t role = 0; role < roles.size(); ++role) {
    // A position may lie in a plane, but a quaternion needs all its parts.
    const Field* column = role > 0 && options.form == CsvForm::quaternion
                              ? &fields.need(roles[role], "5")
                              : fields.find(roles[role]);
    if (column == nullptr) continue;
    columns[role] =
        column->is_number() ? std::to_string(column->integer(1, 1'000'000)) : column->text();
    if (columns[role].empty()) column->fail("the name is empty");
  }
  if (std::all_of(columns.begin() + 1, columns.end(),
                  [](const auto& name) { return name.empty(); }))
    field.fail(fmt::format("name a column for {} too", text::backticked(roles[1])));
}

std::array<Vec3, 3> read_axes(const Field& list) {
  if (!list.is_list() || list.size() != 3)
    list.fail_expected(R"(where X, Y and Z point, such as ["ahead", "left", "up"])");
  const std::array axes{list[0].choice(kAxisWords, "direction"),
                        list[1].choice(kAxisWords, "direction"),
                        list[2].choice(kAxisWords, "direction")};
  if (dot(cross(axes[0], axes[1]), axes[2]) == 0) list.fail("two of the axes lie along one line");
  return axes;
}

void read_time_origin(const Field& field, tracks::CsvOptions& options) {
  options.starts_at_first_row = field.is_text() && text::equal_ignoring_case(field.text(), "first");
  if (options.starts_at_first_row) return;
  if (field.is_text() && !text::parse_number(field.text()))
    field.fail_expected(R"(seconds, or "first")");
  // This only checks the range. The value is parsed from its digits, as a time stamp in the file
  // is.
  static_cast<void>(field.number(-tracks::kMaxStampSeconds, tracks::kMaxStampSeconds));
  options.time_origin = tracks::parse_time_stamp(read_cell(field), /*digits=*/0);
}

}  // namespace

tracks::CsvOptions read_csv_options(const Fields& fields, const tracks::ValueShape& shape,
                                    CsvForm form) {
  tracks::CsvOptions options{form};
  // Unlike Fields::with, this lets a Fault end the whole track. With a wrong option, reading the
  // file would only give misleading errors.
  const auto with = [&](std::string_view key, const auto& read) {
    const Field* field = fields.find(key);
    if (field != nullptr && fields.find("csv") == nullptr)
      field->fail("this goes with `csv`, not with `keys`");
    if (field != nullptr) read(*field);
  };
  with("columns", [&](const Field& f) { read_columns(f, shape, options); });
  with("where", [&](const Field& f) {
    for (const auto& [column, cell] : f.members())
      options.where.push_back({std::string(column), read_cell(cell)});
  });
  with("time_origin", [&](const Field& f) { read_time_origin(f, options); });
  with("time_unit", [&](const Field& f) { options.time_digits = f.choice(kTimeUnits, "unit"); });
  with("rate", [&](const Field& f) {
    if (options.time_digits) f.fail("give either `time_unit` or `rate`");
    options.rate = f.number(al::kAboveZero, al::kAny);
  });
  with("scale", [&](const Field& f) { options.scale = f.number(-al::kAny, al::kAny); });
  with("origin", [&](const Field& f) {
    if (!shape.is_vector || options.form == CsvForm::polar)
      f.fail("only x, y and z have an origin");
    options.origin = read_point(f);
  });
  with("axes", [&](const Field& f) {
    if (!shape.is_vector || options.form == CsvForm::polar)
      f.fail(
          "only x, y and z, or a quaternion, have axes; to turn an angle round, use \"scale\": -1");
    options.axes = read_axes(f);
  });
  with("gaps", [&](const Field& f) { options.bridges_gaps = f.choice(kGapRules, "rule"); });
  return options;
}

}  // namespace earshot::scene
