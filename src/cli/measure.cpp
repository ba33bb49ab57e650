// `earshot measure`: compares another audio engine's recording of a scene with the gains that the
// scene should have.

#include "measuring/measure.h"

#include <fmt/format.h>

#include "cli/clashes.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/interruption.h"
#include "cli/scene_options.h"
#include "files/output_group.h"
#include "files/reading.h"
#include "report/measurement.h"

namespace earshot::cli {
namespace {

struct MeasureCommand {
  std::string scene;
  std::string recording;
  scene::Overrides overrides;
  measuring::MeasureOptions options;
  std::string junit;
  std::string report;
  bool json = false;
};

void write_measurement(const measuring::Measurement& measurement, const MeasureCommand& command) {
  files::OutputGroup outputs;
  if (!command.junit.empty())
    outputs.add(command.junit, report::measurement_junit(measurement, command.scene));
  if (!command.report.empty()) {
    const std::string title =
        fmt::format("{} against {}", files::shown(command.recording), files::shown(command.scene));
    outputs.add(command.report, report::measurement_page(measurement, title));
  }
  outputs.commit();
}

Exit run_measure(const MeasureCommand& command) {
  remove_earlier_results(command.junit);
  remove_earlier_results(command.report);
  inputs::SoundLibrary library;
  const auto prepared = load_scene(command.scene, command.overrides, library);
  if (!prepared) return Exit::bad_input;
  Clashes clashes;
  clashes.add_inputs(prepared->scene);
  clashes.add_input(command.recording);
  clashes.add_outputs({command.junit, command.report});

  const measuring::Measurement measurement =
      measuring::measure(*prepared, inputs::Input(command.recording), command.options);
  if (measurement.truncation) print_message(fmt::format("warning: {}\n", *measurement.truncation));
  print_result((command.json ? report::measurement_json : report::measurement_text)(measurement));
  defer_interruptions();
  write_measurement(measurement, command);
  return measurement.passes() ? Exit::success : Exit::mismatch;
}

}  // namespace

Command::Run declare_measure(Arguments& arguments) {
  const auto command = std::make_shared<MeasureCommand>();
  arguments.required("SCENE", command->scene, "The scene's JSON file");
  arguments.required("RECORDING", command->recording, "Another engine's recording of the scene");
  arguments.number("--within", "DB", command->options.within_db, 0.01, 1000,
                   "The greatest error that passes (default: 0.5)");
  arguments.flag("--absolute", command->options.is_absolute,
                 "Count a constant difference in level as an error too");
  declare_changes(arguments, command->overrides);
  arguments.flag("--json", command->json, "Print the result as a line of JSON");
  arguments.text("--junit", "FILE", command->junit, "Also write the result as JUnit XML");
  arguments.text("--report", "FILE", command->report,
                 "Also write an HTML page with the measured and the expected gains drawn");
  for (const char* name : {"--junit", "--report"})
    arguments.on_bad_usage(name, remove_earlier_results);
  return [command] { return run_measure(*command); };
}

}  // namespace earshot::cli
