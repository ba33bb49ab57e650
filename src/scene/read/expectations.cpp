#include "scene/read/expectations.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "math/portable.h"
#include "scene/read/values.h"
#include "tracks/csv_cells.h"

namespace earshot::scene {
namespace {

using Kind = Expectation::Kind;

constexpr double kDefaultWithin = 1e-6;
constexpr double kDefaultWithinDecibels = 0.01;
constexpr double kMostDecibels = 100;

/// An expectation's `within` is its tolerance: either a bare number, which is a difference, or text
/// such as "0.1 dB", which is a ratio. This returns the ratio. Empty for a bare number, or if there
/// is no `within`.
std::optional<double> read_ratio(const Field* within) {
  const auto ratio = within != nullptr && within->is_text() ? tracks::parse_decibels(within->text())
                                                            : std::nullopt;
  if (ratio && (*ratio < 1 || *ratio > portable::decibels_to_gain(kMostDecibels)))
    within->fail_expected(fmt::format("0 to {} dB", kMostDecibels));
  return ratio;
}

double read_difference(const Field* within, double otherwise) {
  return within != nullptr ? within->number(0, al::kAny) : otherwise;
}

/// Warns if a gain is written in dB, but its `within` is not. A bare `within` then looks like dB
/// too, but is a difference of linear gains, which can allow far more.
void warn_of_difference(const Field& gain, const Field* within, const Expectation& expectation) {
  constexpr double kHarmlessShare = 0.01;
  const double value = expectation.value;
  // The default tolerance gets a warning only if it is large beside the value.
  if (value == 0 || expectation.within <= (within != nullptr ? 0 : kHarmlessShare * value)) return;
  gain.warn(fmt::format(
      R"(`within` is {}, a difference of factors, so {:.2f} to {:.2f} dB would pass; )"
      R"(write "within": "{} dB" for a ratio)",
      expectation.within, portable::gain_to_decibels(std::max(0.0, value - expectation.within)),
      portable::gain_to_decibels(value + expectation.within),
      within != nullptr ? expectation.within : kDefaultWithinDecibels));
}

void read_column(const Field& field, const Field* within, Expectation& expectation) {
  const bool is_gain = kTraceColumns[expectation.column].ends_with("gain");
  const auto factor =
      is_gain && field.is_text() ? tracks::parse_decibels(field.text()) : std::nullopt;
  expectation.value = expectation.stated = factor ? *factor : field.number();
  const auto ratio = read_ratio(within);
  if (!ratio) {
    if (factor) warn_of_difference(field, within, expectation);
    return;
  }
  if (!is_gain) field.fail("a `within` in dB is for gains; give this column an entry of its own");
  // Anything from value / ratio to value * ratio passes. That range is stored as its middle,
  // `value`, and half its width, `within`.
  expectation.within = expectation.value * (*ratio - 1 / *ratio) / 2;
  expectation.value *= (*ratio + 1 / *ratio) / 2;
}

void read_sound_subject(const Field& name, const Reading& reading, Expectation& expectation) {
  expectation.sounds = reading.read_sound_name(name);
  expectation.sound_name = name.text();
}

/// An expectation on every play of a sound: the distance gain that its settings give at a distance.
void read_attenuation_entry(const Field& field, Reading& reading, std::vector<Expectation>& found) {
  constexpr std::string_view kColumn = "distance_gain";
  for (const auto& [key, value] : field.members()) {
    const bool is_column = std::ranges::count(kTraceColumns, key) > 0;
    if (key == "state" || (is_column && !key.starts_with("distance"))) {
      value.fail(
          fmt::format("`{}` needs a time; add `at`, or expect only a `distance_gain` at a "
                      "`distance`, which holds for every play of the sound",
                      key));
    }
  }
  const Fields fields(field, {"sound", "distance", kColumn, "within"});
  if (!fields.all_known()) return;
  Expectation expectation{.kind = Kind::attenuation};
  read_sound_subject(fields.need("sound", "NAME"), reading, expectation);
  expectation.distance = fields.need("distance", "10").number(0, al::kAny);
  const Field& gain = fields.need(kColumn, "0.1");
  expectation.location = gain.location();
  expectation.column =
      static_cast<int>(std::ranges::find(kTraceColumns, kColumn) - kTraceColumns.begin());
  const Field* within = fields.find("within");
  if (!read_ratio(within)) expectation.within = read_difference(within, kDefaultWithin);
  read_column(gain, within, expectation);
  found.push_back(expectation);
}

/// An expectation on one source or sound at one time: its state, or columns of its trace.
void read_instant(const Field& field, Reading& reading, std::vector<Expectation>& found) {
  std::vector<std::string_view> keys{"at", "source", "sound", "state", "within"};
  keys.insert(keys.end(), kTraceColumns.begin(), kTraceColumns.end());
  const Fields fields(field, keys);
  if (!fields.all_known()) return;
  Expectation expectation;
  expectation.frame = read_time(fields.need("at", "1.5"), reading.rate());
  if (const Field* sound = fields.find("sound")) {
    read_sound_subject(*sound, reading, expectation);
  } else {
    expectation.source = reading.read_source_name(fields.need("source", "NAME"));
  }
  const Field* within = fields.find("within");
  if (!read_ratio(within)) expectation.within = read_difference(within, kDefaultWithin);
  for (int column = 0; column < std::ssize(kTraceColumns); ++column) {
    if (const Field* value = fields.find(kTraceColumns[column])) {
      expectation.location = value->location();
      expectation.column = column;
      read_column(*value, within, expectation);
      found.push_back(expectation);
    }
  }
  if (const Field* state = fields.find("state")) {
    expectation.kind = Kind::state;
    expectation.location = state->location();
    expectation.state = state->choice(kStates, "state");
    found.push_back(expectation);
  }
  if (found.empty())
    field.fail("nothing is expected; add `state`, or a trace column such as `gain`");
}

/// An expectation on the output's level over a window of time.
void read_level(const Field& field, Reading& reading, std::vector<Expectation>& found) {
  const Fields fields(field, {"from", "to", "channel", "rms_db", "peak_db", "within"});
  Expectation expectation;
  const Field* within = fields.find("within");
  const auto ratio = read_ratio(within);
  expectation.within =
      ratio ? portable::gain_to_decibels(*ratio) : read_difference(within, kDefaultWithinDecibels);
  fields.with("from", [&](const Field& f) { expectation.frame = read_time(f, reading.rate()); });
  fields.with("to", [&](const Field& f) {
    expectation.end = read_time(f, reading.rate());
    if (*expectation.end <= expectation.frame) f.fail("`to` must be after `from`");
  });
  fields.with("channel",
              [&](const Field& f) { expectation.channel = static_cast<int>(f.integer(0, 1023)); });
  for (const auto& [key, kind] :
       {std::pair{"rms_db", Kind::rms_db}, std::pair{"peak_db", Kind::peak_db}}) {
    if (const Field* level = fields.find(key)) {
      const bool silence = level->is_text() && text::equal_ignoring_case(level->text(), "-inf");
      expectation.kind = kind;
      expectation.location = level->location();
      expectation.value = silence ? -std::numeric_limits<double>::infinity() : level->number();
      found.push_back(expectation);
    }
  }
  if (found.empty() && fields.all_known())
    field.fail("nothing is expected; add `rms_db` or `peak_db`");
}

Tolerance read_tolerance(const Fields& fields, Store store) {
  Tolerance tolerance;
  fields.with("tolerance_db", [&](const Field& f) {
    if (store == Store::levels) {
      f.fail(
          "`tolerance_db` compares waveforms, and the store `levels` keeps none; use `levels_db`, "
          "or the store `audio`");
    }
    tolerance.peak_db = -std::abs(f.number());
  });
  fields.with("levels_db", [&](const Field& f) { tolerance.levels_db = f.number(0, al::kAny); });
  return tolerance;
}

}  // namespace

void read_expectation(const Field& field, Reading& reading) {
  std::vector<Expectation> found;
  if (field.has("source") && field.has("sound")) field.fail("give either `source` or `sound`");
  if (field.has("at") || field.has("source")) {
    read_instant(field, reading, found);
  } else if (field.has("sound")) {
    read_attenuation_entry(field, reading, found);
  } else {
    read_level(field, reading, found);
  }
  reading.scene.expectations.insert(reading.scene.expectations.end(), found.begin(), found.end());
}

void read_verify(const Field& field, Scene& scene) {
  const Fields fields(field, {"tolerance_db", "levels_db", "openal", "store"});
  fields.with("store", [&](const Field& f) { scene.store = f.choice(kStores, "store"); });
  scene.tolerance = read_tolerance(fields, scene.store);
  fields.with("openal", [&](const Field& f) {
    const Fields limits(f, {"tolerance_db", "levels_db"});
    if (f.members().empty()) f.fail(R"(give a tolerance, such as {"levels_db": 0.1})");
    scene.openal_tolerance = read_tolerance(limits, scene.store);
  });
}

}  // namespace earshot::scene
