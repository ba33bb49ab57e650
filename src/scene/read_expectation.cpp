#include <fmt/core.h>

#include "scene/reading.h"

namespace earshot::scene {
namespace {

using Kind = Expectation::Kind;

constexpr double kDefaultWithin = 1e-6;
constexpr double kDefaultWithinDecibels = 0.01;

double read_within(const Fields& fields, double otherwise) {
  const Field* within = fields.find("within");
  return within != nullptr ? within->number(0, al::kAny) : otherwise;
}

double read_column_value(const Field& field, std::string_view column) {
  const auto gain = field.is_text() && column.ends_with("gain")
                        ? tracks::parse_decibels(field.text())
                        : std::nullopt;
  return gain ? *gain : field.number();
}

void read_instant(const Field& field, Reading& reading, std::vector<Expectation>& found) {
  std::vector<std::string_view> keys{"at", "source", "state", "within"};
  keys.insert(keys.end(), kTraceColumns.begin(), kTraceColumns.end());
  const Fields fields(field, keys);
  if (!fields.all_known()) return;
  Expectation expectation;
  expectation.frame = read_time(fields.need("at", "1.5"), reading.rate());
  expectation.source = reading.read_source_name(fields.need("source", "NAME"));
  expectation.within = read_within(fields, kDefaultWithin);
  for (int column = 0; column < std::ssize(kTraceColumns); ++column) {
    if (const Field* value = fields.find(kTraceColumns[column])) {
      expectation.location = value->location();
      expectation.column = column;
      expectation.value = read_column_value(*value, kTraceColumns[column]);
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

void read_level(const Field& field, Reading& reading, std::vector<Expectation>& found) {
  const Fields fields(field, {"from", "to", "channel", "rms_db", "peak_db", "within"});
  Expectation expectation;
  expectation.within = read_within(fields, kDefaultWithinDecibels);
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

}  // namespace

void read_expectation(const Field& field, Reading& reading) {
  std::vector<Expectation> found;
  if (field.has("at") || field.has("source")) {
    read_instant(field, reading, found);
  } else {
    read_level(field, reading, found);
  }
  reading.scene.expectations.insert(reading.scene.expectations.end(), found.begin(), found.end());
}

}  // namespace earshot::scene
