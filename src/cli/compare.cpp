#include <fmt/core.h>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/scene_options.h"
#include "golden/audio_diff.h"

namespace earshot::cli {
namespace {

struct CompareOptions {
  std::string expected;
  std::string actual;
  scene::Tolerance tolerance;
  bool json = false;
};

Exit compare(const CompareOptions& options) {
  const golden::AudioDiff diff = golden::compare_audio(options.expected, options.actual);
  const bool matches = diff.is_within(options.tolerance);
  if (options.json) {
    print_result(fmt::format("{{\"match\": {}, {}}}\n", matches, diff.json_members()));
  } else if (diff.is_within({})) {
    print_result(fmt::format("identical: {}, {}, {} Hz\n",
                             text::count_of(diff.actual.frames, "frame"),
                             text::count_of(diff.actual.channels, "channel"), diff.actual.rate));
  } else {
    print_result(matches ? "within the tolerance\n" : "different\n");
    if (options.tolerance.levels_db && diff.is_comparable())
      print_result(fmt::format("  {}\n", diff.describe_levels()));
    for (const std::string& line : diff.describe()) print_result(fmt::format("  {}\n", line));
  }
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
