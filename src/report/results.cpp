#include "report/results.h"

#include <fmt/format.h>

#include <algorithm>

#include "files/reading.h"
#include "text/escape.h"
#include "text/json_writer.h"

namespace earshot::report {
namespace {

using golden::Result;
using Status = Result::Status;

auto count_of(std::span<const Result> results, Status status) {
  return std::ranges::count(results, status, &Result::status);
}

std::vector<std::string> findings_and_notes(const Result& result) {
  std::vector<std::string> lines = result.findings;
  for (const std::string& note : result.notes) lines.push_back("note: " + note);
  return lines;
}

}  // namespace

std::string_view name_of(Status status) {
  constexpr std::array<std::string_view, 4> kNames{"passed", "updated", "failed", "error"};
  return kNames[static_cast<int>(status)];
}

std::string summary_of(std::span<const Result> results) {
  const auto updated = count_of(results, Status::updated);
  return fmt::format("{} passed, {} failed{}", count_of(results, Status::passed),
                     count_of(results, Status::failed) + count_of(results, Status::error),
                     updated > 0 ? fmt::format(", {} updated", updated) : "");
}

std::string result_text(const Result& result) {
  constexpr std::array<std::string_view, 4> kLabels{"ok", "updated", "FAIL", "ERROR"};
  std::string text =
      fmt::format("{} {}\n", kLabels[static_cast<int>(result.status)], files::shown(result.scene));
  for (const std::string& line : findings_and_notes(result)) text += fmt::format("  {}\n", line);
  return text;
}

std::string result_json(const Result& result) {
  text::JsonWriter json(text::JsonWriter::Style::spaced);
  json.begin_object()
      .member("scene", result.scene.string())
      .member("status", name_of(result.status));
  json.member("cause", result.cause.empty() ? std::nullopt : std::optional(result.cause));
  result.audio.value_or(golden::AudioDiff{}).write_members(json);
  return json.key("findings").array(findings_and_notes(result)).end().end_line().text();
}

std::string results_junit(std::span<const Result> results) {
  const std::string counts =
      fmt::format(R"(name="earshot" tests="{}" failures="{}" errors="{}")", results.size(),
                  count_of(results, Status::failed), count_of(results, Status::error));
  std::string xml = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n<testsuite {0}>\n", counts);
  for (const Result& result : results) {
    xml += fmt::format(R"(  <testcase classname="earshot.verify" name="{}">)",
                       text::markup(result.scene.string()));
    if (!result.is_good()) {
      xml += fmt::format(R"(<{0} message="{1}">{2}</{0}>)",
                         result.status == Status::error ? "error" : "failure",
                         text::markup(result.findings.front()),
                         text::markup(fmt::format("{}", fmt::join(result.findings, "\n"))));
    }
    if (!result.notes.empty()) {
      xml += fmt::format("<system-out>{}</system-out>",
                         text::markup(fmt::format("{}", fmt::join(result.notes, "\n"))));
    }
    if (!result.warnings.empty())
      xml += fmt::format("<system-err>{}</system-err>", text::markup(result.warnings));
    xml += "</testcase>\n";
  }
  return xml + "</testsuite>\n</testsuites>\n";
}

}  // namespace earshot::report
