// `earshot compare`: describes the difference between two audio files.

#include <fmt/format.h>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/scene_options.h"
#include "files/reading.h"
#include "golden/audio_diff.h"
#include "text/json_writer.h"

namespace earshot::cli {
namespace {

struct CompareOptions {
  std::string expected;
  std::string actual;
  scene::Tolerance tolerance;
  bool json = false;
};

/// A reason why a match proves little, if there is one.
std::optional<std::string> why_inconclusive(const CompareOptions& options,
                                            const golden::AudioDiff& diff) {
  if (files::identity_of(options.expected) == files::identity_of(options.actual))
    return "the file was compared with itself";
  return diff.why_inconclusive(options.tolerance);
}

Exit compare(const CompareOptions& options) {
  const golden::AudioDiff diff = golden::compare_audio(options.expected, options.actual);
  const bool matches = diff.is_within(options.tolerance);
  if (options.json) {
    text::JsonWriter json(text::JsonWriter::Style::spaced);
    diff.write_members(json.begin_object().member("match", matches));
    print_result(json.end().end_line().text());
  } else if (diff.is_within(scene::Tolerance{})) {
    print_result(fmt::format("identical: {}, {}, {} Hz\n",
                             text::count_of(diff.actual.frames, "frame"),
                             text::count_of(diff.actual.channels, "channel"), diff.actual.rate));
  } else {
    print_result(matches ? "within the tolerance\n" : "different\n");
    if (const auto levels = diff.describe_levels(); levels && options.tolerance.levels_db)
      print_result(fmt::format("  {}\n", *levels));
    for (const std::string& line : diff.describe()) print_result(fmt::format("  {}\n", line));
  }
  if (const auto doubt = matches ? why_inconclusive(options, diff) : std::nullopt)
    (options.json ? print_message : print_result)(fmt::format("  note: {}\n", *doubt));
  return matches ? Exit::success : Exit::mismatch;
}

}  // namespace

Command::Run declare_compare(Arguments& arguments) {
  const auto options = std::make_shared<CompareOptions>();
  arguments.required("A", options->expected, "The expected audio file");
  arguments.required("B", options->actual, "The actual one");
  declare_tolerance(arguments, options->tolerance);
  arguments.flag("--json", options->json, "Print the result as a line of JSON");
  return [options] { return compare(*options); };
}

}  // namespace earshot::cli
