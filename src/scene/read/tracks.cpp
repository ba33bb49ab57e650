#include "scene/read/tracks.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "scene/json/meaning.h"
#include "scene/limits.h"
#include "scene/read/csv_options.h"
#include "scene/read/in_db.h"
#include "scene/read/values.h"
#include "tracks/angle_tracks.h"
#include "tracks/csv_cells.h"
#include "tracks/curve_keys.h"
#include "tracks/decibel_keys.h"
#include "tracks/limits.h"
#include "tracks/wraps.h"

namespace earshot::scene {
namespace {

constexpr tracks::ValueShape kPoint{"position", /*is_vector=*/true, -al::kAny, al::kAny};

constexpr auto kTrackKeys = std::to_array<std::string_view>(
    {"keys", "csv", "orbit", "interpolation", "in_db", "loop", "wrap", "columns", "where",
     "time_origin", "time_unit", "rate", "scale", "origin", "axes", "gaps"});

double read_number(const Field& field, const tracks::ValueShape& shape) {
  if (!shape.is_gain) return field.number(shape.min, shape.max);
  if (const auto gain = field.is_text() ? tracks::parse_decibels(field.text()) : std::nullopt) {
    if (*gain <= shape.max) return *gain;
    field.fail(fmt::format("{} is a gain of {:.4g}: it must be at most {:.2g}",
                           text::backticked(field.text()), *gain, shape.max));
  }
  if (const double gain = field.number(); gain < 0) {
    field.fail(fmt::format("a gain cannot be negative; for decibels, write \"{} dB\"", gain));
  }
  return field.number(shape.min, shape.max);
}

/// A vector by its azimuth, elevation and distance. `read_part` reads each of them as a track.
template <class ReadPart>
tracks::Track read_polar(const Field& field, const ReadPart& read_part) {
  const Fields fields(field, {"azimuth", "elevation", "distance"});
  const auto part = [&](std::string_view name, double min, double initial) {
    const Field* given = fields.find(name);
    return given != nullptr
               ? read_part(*given, tracks::ValueShape{name, /*is_vector=*/false, min, al::kAny})
               : tracks::Track(initial);
  };
  return tracks::polar_track(part("azimuth", -al::kAny, 0), part("elevation", -al::kAny, 0),
                             part("distance", 0, 1));
}

Vec3 read_value(const Field& field, const tracks::ValueShape& shape) {
  if (!shape.is_vector) return {read_number(field, shape)};
  if (is_polar(field)) {
    const auto constant = [](const Field& part, const tracks::ValueShape& number) {
      return tracks::Track(read_number(part, number));
    };
    return read_polar(field, constant).value_at(0);
  }
  if (!field.is_list() || field.size() != 3) field.fail_expected("three numbers, [x, y, z]");
  return {read_number(field[0], shape), read_number(field[1], shape), read_number(field[2], shape)};
}

/// A list of keys. `read` reads the value of each, and `value` shows that value's form in messages.
template <class Read>
std::vector<tracks::Key> read_keys(const Field& list, const tracks::ValueShape& shape,
                                   std::string_view value, const Read& read) {
  const std::string form = fmt::format("[{}, {}]", shape.along, value);
  if (list.size() == 0) list.fail(fmt::format("there are no keys; each is {}", form));
  std::vector<tracks::Key> keys;
  keys.reserve(list.size());
  for (std::size_t i = 0; i < list.size(); ++i) {
    const Field key = list[i];
    if (!key.is_list() || key.size() != 2) key.fail_expected(form);
    const double time = key[0].number(-tracks::kMaxKeySeconds, tracks::kMaxKeySeconds);
    if (i > 0 && time < keys.back().time) {
      key.fail(fmt::format("{} goes backwards, from {} to {}; sort the keys", shape.along,
                           keys.back().time, time));
    }
    keys.push_back({time, read(key[1])});
  }
  return keys;
}

/// A list of keys, in the form that a CSV file's keys have.
tracks::CsvKeys read_keys(const Field& list, const tracks::ValueShape& shape) {
  tracks::CsvKeys result;
  result.keys =
      read_keys(list, shape, shape.is_vector ? "[x, y, z]" : "value", [&](const Field& value) {
        if (value.is_text() && tracks::cell_decibels(value.text(), /*in_decibels=*/false))
          ++result.decibel_keys;
        return read_value(value, shape);
      });
  return result;
}

tracks::CsvKeys read_csv(const Field& name, const inputs::Input& file,
                         const tracks::ValueShape& shape, const tracks::CsvOptions& options) {
  std::string prefix;  // the errors of `read_text` name the file by themselves
  try {
    const std::string text = file.read_text(kMaxCsvBytes);
    prefix = file.shown() + ": ";
    tracks::CsvKeys parsed = tracks::parse_csv_keys(text, shape, options);
    for (const std::string& warning : parsed.warnings) name.warn(prefix + warning);
    return parsed;
  } catch (const InputError& error) {
    name.fail(prefix + error.what());
  }
}

/// The time stamps of a recorded log seldom start when the scene does, so this warns if all keys
/// lie before time 0. It also records the first key's time, to be checked once the scene's length
/// is known.
void check_clock(const Field& csv, std::span<const tracks::Key> keys, bool loops,
                 Reading& reading) {
  if (keys.front().time == keys.back().time) return;
  reading.scene.track_starts.push_back({csv.location(), keys.front().time});
  if (keys.back().time > 0 || loops) return;
  csv.warn(fmt::format(
      "all keys lie before the start, up to {:.6g} s, so the track never moves; give the origin in "
      R"(seconds, or write "time_origin": "first")",
      keys.back().time));
}

tracks::Track read_orbit(const Field& field) {
  constexpr double kShortestPeriod = 1e-6;
  const Fields fields(field, {"center", "radius", "period", "phase"});
  const Field* center = fields.find("center");
  const Field* phase = fields.find("phase");
  const double radius = fields.need("radius", "2").number(0, al::kAny);
  const Field& period = fields.need("period", "4");
  if (std::abs(period.number(-al::kAny, al::kAny)) < kShortestPeriod) {
    period.fail(
        "the period is the seconds for one turn, and cannot be 0; a negative one turns right");
  }
  return tracks::orbit_track(center != nullptr ? read_point(*center) : Vec3{}, radius,
                             period.number(),
                             phase != nullptr ? phase->number(-al::kAny, al::kAny) : 0);
}

/// How a track runs through its keys.
struct KeyOptions {
  tracks::KeyInterpolation interpolation = tracks::KeyInterpolation::linear;
  bool loop = false;
  std::optional<bool> wrap;  ///< whether an angle takes the shorter way round between keys
  bool is_csv = false;       ///< whether the keys are the rows of a file
  bool in_db = false;        ///< whether gains are interpolated in decibels
};

/// The track through `keys`. Warnings point at `origin`, the field that the keys came from.
tracks::Track track_through(std::vector<tracks::Key> keys, const KeyOptions& options,
                            const tracks::ValueShape& shape, const Field& origin) {
  if (shape.goes_round() && options.interpolation != tracks::KeyInterpolation::step) {
    // With `"wrap": true`, an angle always takes the shorter way between keys. Without `wrap`, it
    // does so only between rows of a file that are close in time.
    if (options.wrap.value_or(options.is_csv))
      tracks::unwrap(keys, options.wrap ? INFINITY : tracks::kLongestLogStep);
    if (const auto warning = options.wrap ? std::nullopt : tracks::long_way_round(keys))
      origin.warn(*warning);
  }
  tracks::KeyBounds bounds{keys.back().time};
  if (options.interpolation != tracks::KeyInterpolation::spline)
    bounds.highest =
        std::ranges::max(keys, {}, [](const auto& key) { return key.value.x; }).value.x;
  if (bounds.last_time > kMaxSeconds) {
    origin.warn(
        fmt::format("the key at {} s is past the limit of {} hours, so it is never reached; times "
                    "are seconds{}",
                    bounds.last_time, kMaxHours,
                    options.is_csv ? R"(, unless "time_unit" gives another unit)" : ""));
  }
  if (options.in_db) tracks::convert_to_decibels(keys);
  const tracks::Track track =
      tracks::key_track(std::move(keys), options.interpolation, options.loop);
  return (options.in_db ? tracks::gain_from_decibels(track) : track).with(bounds);
}

KeyOptions read_key_options(const Fields& fields, const tracks::ValueShape& shape,
                            bool has_azimuth) {
  KeyOptions options{.is_csv = fields.find("csv") != nullptr};
  fields.with("interpolation", [&](const Field& f) {
    options.interpolation = f.choice(kInterpolations, "interpolation");
  });
  fields.with("loop", [&](const Field& f) { options.loop = f.flag(); });
  fields.with("wrap", [&](const Field& f) {
    if (!shape.goes_round() && !has_azimuth)
      f.fail(fmt::format("only `yaw`, `roll` and `azimuth` wrap, not `{}`", shape.name));
    options.wrap = f.flag();
  });
  if (const Field* in_db = fields.find("in_db"); in_db != nullptr && !shape.is_gain)
    in_db->fail(
        fmt::format("only a gain moves in dB, and `{}` is no gain; remove this", shape.name));
  return options;
}

/// As `track_through`, for keys whose x, y and z hold azimuth, elevation and distance.
tracks::Track polar_through(const std::vector<tracks::Key>& keys, const KeyOptions& options,
                            const Field& origin) {
  const auto part = [&](std::string_view name, double Vec3::*number) {
    std::vector<tracks::Key> own = keys;
    for (tracks::Key& key : own) key.value = {key.value.*number};
    return track_through(std::move(own), options, {name}, origin);
  };
  return tracks::polar_track(part("azimuth", &Vec3::x), part("elevation", &Vec3::y),
                             part("distance", &Vec3::z));
}

/// A track of `keys` or from `csv`.
tracks::Track read_keyed(const Field& field, const Fields& fields, const tracks::ValueShape& shape,
                         Reading& reading) {
  const tracks::CsvOptions csv_options =
      read_csv_options(fields, shape, tracks::CsvOptions::Form::plain);
  const bool has_angles = csv_options.form == tracks::CsvOptions::Form::polar;
  KeyOptions options = read_key_options(fields, shape, has_angles);
  const Field* csv = fields.find("csv");
  if (csv == nullptr) {
    const Field& list = fields.need("keys", "[[0, ...], [1, ...]]");
    tracks::CsvKeys listed = read_keys(list, shape);
    options.in_db =
        read_in_db(fields, listed, options.interpolation, shape, list, reading.defaults);
    return track_through(std::move(listed.keys), options, shape, list);
  }

  const inputs::Input file = reading.read_input(*csv, Input::Kind::track);
  // Sources that describe a CSV track alike share it, so that the file is parsed once.
  const std::string identity =
      fmt::format("{} {} {}", shape.name, meaning_of(field.json()), csv_options.where);
  if (const auto known = reading.csv_tracks.find(identity); known != reading.csv_tracks.end()) {
    return known->second;
  }
  tracks::CsvKeys rows = read_csv(*csv, file, shape, csv_options);
  options.in_db = read_in_db(fields, rows, options.interpolation, shape, *csv, reading.defaults);
  std::vector<tracks::Key>& keys = rows.keys;
  check_clock(*csv, keys, options.loop, reading);
  tracks::Track track = has_angles ? polar_through(keys, options, *csv)
                                   : track_through(std::move(keys), options, shape, *csv);
  return reading.csv_tracks[identity] = std::move(track);
}

}  // namespace

al::Setting read_curve(const Field& field, Reading& reading) {
  if (field.is_null()) return {};
  if (!field.is_object())
    field.fail_expected(R"({"keys": [[distance, gain], ...]}, {"csv": PATH} or null)");
  const Fields fields(
      field, {"keys", "csv", "interpolation", "in_db", "columns", "where", "scale", "gaps"});
  const tracks::CsvOptions csv_options =
      read_csv_options(fields, tracks::kCurveShape, tracks::CsvOptions::Form::plain);
  auto interpolation = tracks::KeyInterpolation::linear;
  fields.with("interpolation",
              [&](const Field& f) { interpolation = f.choice(kInterpolations, "interpolation"); });
  const Field* csv = fields.find("csv");
  if (csv != nullptr && field.has("keys")) field.fail("a curve has either `keys` or `csv`");
  const Field& origin = csv != nullptr ? *csv : fields.need("keys", "[[1, 1], [50, 0]]");
  tracks::CsvKeys list = csv != nullptr
                             ? read_csv(*csv, reading.read_input(*csv, Input::Kind::track),
                                        tracks::kCurveShape, csv_options)
                             : read_keys(origin, tracks::kCurveShape);
  if (list.keys.front().time < 0) field.fail("a distance cannot be negative");
  const bool in_db =
      read_in_db(fields, list, interpolation, tracks::kCurveShape, origin, reading.defaults);
  if (in_db) tracks::convert_to_decibels(list.keys);
  return tracks::curve_through(list.keys, interpolation, in_db);
}

Vec3 read_point(const Field& field) { return read_value(field, kPoint); }

tracks::Track read_track(const Field& field, const tracks::ValueShape& shape, Reading& reading) {
  if (!field.is_object()) {
    if (field.is_list() && field.size() > 0 && field[0].is_list()) {
      field.fail("a list of keys goes inside an object: {\"keys\": [...]}");
    }
    return tracks::Track(read_value(field, shape));
  }
  if (shape.is_vector && is_polar(field)) {
    return read_polar(field, [&](const Field& part, const tracks::ValueShape& number) {
      return read_track(part, number, reading);
    });
  }
  if (shape.is_vector && field.has("x")) field.fail("write a vector as a list: [x, y, z]");
  if (int{field.has("keys")} + int{field.has("csv")} + int{field.has("orbit")} > 1) {
    field.fail("a track has one of `keys`, `csv` and `orbit`; remove the others");
  }
  if (field.has("orbit")) {
    if (!shape.is_vector)
      field.fail(fmt::format("`{}` is a number, so it cannot orbit; use `keys`", shape.name));
    return read_orbit(Fields(field, {"orbit"}).need("orbit", "{...}"));
  }
  const Fields fields(field, kTrackKeys);
  // The unknown key is an error already, so any valid value will do.
  if (!fields.all_known()) return tracks::Track(shape.min);
  return read_keyed(field, fields, shape, reading);
}

tracks::OrientationTracks read_quaternion(const Field& field, Reading& reading) {
  constexpr tracks::ValueShape kShape{"quaternion", /*is_vector=*/true, -al::kAny, al::kAny};
  std::vector<tracks::Quaternion> rotations;
  // Appends to `rotations`. Its result only fills a key's value, which is replaced below.
  const auto add = [&](const Field& value) {
    if (!value.is_list() || value.size() != 4) value.fail_expected("four numbers, [w, x, y, z]");
    const auto part = [&](int i) { return read_number(value[i], kShape); };
    rotations.push_back({part(0), {part(1), part(2), part(3)}});
    if (rotations.back().size() < 1e-9)
      value.fail("a quaternion cannot be zero; [1, 0, 0, 0] faces ahead");
    return Vec3{};
  };
  if (!field.is_object()) {
    add(field);
    return tracks::orientation_tracks(tracks::Track(), std::move(rotations));
  }
  const Fields fields(field, kTrackKeys);
  const tracks::CsvOptions csv_options =
      read_csv_options(fields, kShape, tracks::CsvOptions::Form::quaternion);
  const KeyOptions options = read_key_options(fields, kShape, /*has_azimuth=*/false);
  if (options.interpolation == tracks::KeyInterpolation::spline || field.has("orbit") ||
      (field.has("csv") && field.has("keys")))
    field.fail("a quaternion takes either `keys` or `csv`, which are `linear` or `step`");
  std::vector<tracks::Key> keys;
  if (const Field* csv = fields.find("csv")) {
    tracks::CsvKeys rows =
        read_csv(*csv, reading.read_input(*csv, Input::Kind::track), kShape, csv_options);
    for (std::size_t i = 0; i < rows.keys.size(); ++i)
      rotations.push_back({rows.w[i], rows.keys[i].value});
    keys = std::move(rows.keys);
    check_clock(*csv, keys, options.loop, reading);
  } else {
    keys = read_keys(fields.need("keys", "[[0, [1, 0, 0, 0]], ...]"), kShape, "[w, x, y, z]", add);
  }
  // The track's values are indices into `rotations`. A fractional index means a rotation between
  // two of them.
  for (std::size_t i = 0; i < keys.size(); ++i) keys[i].value = {static_cast<double>(i)};
  return tracks::orientation_tracks(track_through(std::move(keys), options, kShape, field),
                                    std::move(rotations));
}

}  // namespace earshot::scene
