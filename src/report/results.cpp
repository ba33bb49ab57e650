#include "report/results.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "files/reading.h"
#include "platform/paths.h"
#include "text/escape.h"
#include "text/json_writer.h"

namespace earshot::report {
namespace {

using golden::Result;
using Status = Result::Status;

auto count_of(std::span<const Result> results, Status status) {
  return std::ranges::count(results, status, &Result::status);
}

struct StatusWords {
  std::string_view name;
  std::string_view label;  ///< on a terminal
};

/// In the order of Status.
constexpr auto kStatusWords = std::to_array<StatusWords>({
    {"passed", "ok"},
    {"updated", "updated"},
    {"failed", "FAIL"},
    {"error", "ERROR"},
    {"skipped", "skipped"},
    {"unchanged", "unchanged"},
    {"changed", "changed"},
    {"added", "added"},
    {"removed", "removed"},
});

std::string as_markup(const std::vector<std::string>& lines) {
  return text::markup(fmt::format("{}", fmt::join(lines, "\n")));
}

std::vector<std::string> findings_and_notes(const Result& result) {
  std::vector<std::string> lines = result.findings;
  for (const std::string& note : result.notes) lines.push_back("note: " + note);
  return lines;
}

}  // namespace

std::string_view name_of(Status status) { return kStatusWords[static_cast<int>(status)].name; }

std::string summary_of(std::span<const Result> results) {
  const auto failed = count_of(results, Status::failed) + count_of(results, Status::error);
  const auto any = [&](Status status) {
    const auto count = count_of(results, status);
    return count > 0 ? fmt::format(", {} {}", count, name_of(status)) : "";
  };
  // The statuses from `unchanged` on come from comparing goldens with earlier ones.
  if (std::ranges::any_of(
          results, [](const Result& result) { return result.status >= Status::unchanged; })) {
    return fmt::format("{} changed{}{}, {} unchanged{}", count_of(results, Status::changed),
                       any(Status::added), any(Status::removed),
                       count_of(results, Status::unchanged),
                       failed > 0 ? fmt::format(", {} failed", failed) : "");
  }
  return fmt::format("{} passed, {} failed{}{}", count_of(results, Status::passed), failed,
                     any(Status::updated), any(Status::skipped));
}

std::string result_text(const Result& result) {
  std::string text = fmt::format("{} {}\n", kStatusWords[static_cast<int>(result.status)].label,
                                 files::shown(result.scene));
  for (const std::string& line : findings_and_notes(result)) text += fmt::format("  {}\n", line);
  return text;
}

std::string result_json(const Result& result) {
  text::JsonWriter json(text::JsonWriter::Style::spaced);
  json.begin_object()
      .member("scene", platform::path_text(result.scene))
      .member("status", name_of(result.status));
  json.member("cause", result.cause.empty() ? std::nullopt : std::optional(result.cause));
  result.audio.value_or(golden::AudioDiff{}).write_members(json);
  return json.key("findings").array(findings_and_notes(result)).end().end_line().text();
}

std::string results_junit(std::span<const Result> results) {
  std::string counts =
      fmt::format(R"(name="earshot" tests="{}" failures="{}" errors="{}")", results.size(),
                  count_of(results, Status::failed), count_of(results, Status::error));
  if (const auto skipped = count_of(results, Status::skipped); skipped > 0)
    counts += fmt::format(R"( skipped="{}")", skipped);
  std::string xml = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n<testsuite {0}>\n", counts);
  for (const Result& result : results) {
    xml += fmt::format(R"(  <testcase classname="earshot.verify" name="{}">)",
                       text::markup(platform::path_text(result.scene)));
    std::vector<std::string> output = result.notes;
    if (!result.is_good() || result.status == Status::skipped) {
      xml += fmt::format(R"(<{0} message="{1}">{2}</{0}>)",
                         result.status == Status::failed ? "failure" : name_of(result.status),
                         text::markup(result.findings.front()), as_markup(result.findings));
    } else if (result.status > Status::unchanged) {  // changed, added or removed
      output = findings_and_notes(result);
      output.emplace(output.begin(), name_of(result.status));
    }
    if (!output.empty()) xml += fmt::format("<system-out>{}</system-out>", as_markup(output));
    if (!result.warnings.empty())
      xml += fmt::format("<system-err>{}</system-err>", text::markup(result.warnings));
    xml += "</testcase>\n";
  }
  return xml + "</testsuite>\n</testsuites>\n";
}

}  // namespace earshot::report
