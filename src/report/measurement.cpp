#include "report/measurement.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "measuring/wording.h"
#include "text/escape.h"
#include "text/json_writer.h"

namespace earshot::report {
namespace {

using measuring::Measurement;
using measuring::SourceResult;

/// Rounds to a multiple of `unit`. Adding 0 then turns -0 into 0, so that no value is written as
/// -0.00.
double rounded(double value, double unit) { return std::round(value / unit) * unit + 0.0; }

/// An object with the scene's keys and their new values.
void write_changes(const measuring::GainSettings& scene, const measuring::Changes& changes,
                   text::JsonWriter& json) {
  json.begin_object();
  if (changes.model) {
    json.member(std::string_view(scene.curve ? "model" : "distance_model"),
                measuring::name_of(*changes.model));
  }
  const measuring::GainSettings changed = scene.with(changes);
  for (const measuring::Setting setting : measuring::kAllSettings) {
    if (changes.values[setting])
      json.key(scene.key_of(setting)).significant(changed.values[setting], 4);
  }
  json.end();
}

void write_source(const SourceResult& source, text::JsonWriter& json) {
  json.begin_object().member("source", source.name).member("match", source.passes);
  const double none = std::nan("");  // written as null
  const bool is_found = !source.deviations.empty();
  json.key("worst_db").fixed(is_found ? std::abs(source.worst.error_db) : none, 3);
  json.key("worst_at").significant(is_found ? source.worst.place.distance : none, 4);
  json.key("fit");
  if (source.fit) {
    fitting::write_json(source.name, *source.fit, json);
  } else {
    json.null();
  }
  json.key("changes").begin_array();
  for (const measuring::Guess& explanation : source.explanations)
    write_changes(source.settings, explanation.changes, json);
  json.end().end();
}

std::string finding_line(const SourceResult& source) {
  return fmt::format("{}: {}", measuring::title_of(source), measuring::finding_of(source));
}

}  // namespace

std::vector<const SourceResult*> results_of(const Measurement& measurement) {
  std::vector<const SourceResult*> results;
  for (const SourceResult& source : measurement.sources) results.push_back(&source);
  if (measurement.together) results.push_back(&*measurement.together);
  return results;
}

std::string measurement_text(const Measurement& measurement) {
  std::string lines;
  for (const SourceResult* source : results_of(measurement)) {
    lines += finding_line(*source) + '\n';
    for (const std::string& note : measuring::notes_of(*source)) lines += "  " + note + '\n';
  }
  lines += measuring::summary_of(measurement) + '\n';
  for (const std::string& note : measuring::notes_of(measurement)) lines += "note: " + note + '\n';
  return lines;
}

std::string measurement_json(const Measurement& measurement) {
  text::JsonWriter json(text::JsonWriter::Style::spaced);
  json.begin_object().member("match", measurement.passes());
  json.key("latency").fixed(rounded(measurement.clock.latency, 1e-4), 4);
  json.key("drift_ppm").fixed(rounded(1e6 * measurement.clock.drift, 1), 0);
  json.key("level_db").fixed(rounded(measurement.level_db, 0.01), 2);
  json.key("sources").begin_array();
  for (const SourceResult& source : measurement.sources) write_source(source, json);
  json.end().key("findings").begin_array();
  for (const SourceResult* source : results_of(measurement)) {
    json.value(finding_line(*source));
    for (const std::string& note : measuring::notes_of(*source))
      json.value(fmt::format("{}: {}", measuring::title_of(*source), note));
  }
  for (const std::string& note : measuring::notes_of(measurement)) json.value("note: " + note);
  return json.end().end().end_line().text();
}

std::string measurement_junit(const Measurement& measurement, std::string_view scene) {
  std::string cases;
  int failures = 0;
  const std::vector<const SourceResult*> results = results_of(measurement);
  for (const SourceResult* source : results) {
    cases += fmt::format(R"(  <testcase classname="earshot.measure" name="{}: {}">)",
                         text::markup(scene), text::markup(measuring::title_of(*source)));
    if (!source->passes) {
      ++failures;
      cases += fmt::format(R"(<failure message="{0}">{0}</failure>)",
                           text::markup(finding_line(*source)));
    }
    std::vector<std::string> lines = measuring::notes_of(*source);
    lines.push_back(measuring::summary_of(measurement));
    for (std::string& note : measuring::notes_of(measurement)) lines.push_back(std::move(note));
    cases += fmt::format("<system-out>{}</system-out></testcase>\n",
                         text::markup(fmt::format("{}", fmt::join(lines, "\n"))));
  }
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n<testsuite {0}>\n{1}"
      "</testsuite>\n</testsuites>\n",
      fmt::format(R"(name="earshot" tests="{}" failures="{}" errors="0")", results.size(),
                  failures),
      cases);
}

}  // namespace earshot::report
