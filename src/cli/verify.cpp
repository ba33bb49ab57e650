#include <algorithm>

#include "cli/batch.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/interruption.h"
#include "cli/scene_options.h"
#include "files/folders.h"
#include "report/results.h"

namespace earshot::cli {
namespace {

struct VerifyCommand {
  std::vector<std::string> paths;
  golden::VerifyOptions options;
  std::string junit;
  std::string report;
  bool json = false;
  bool quiet = false;
};

std::vector<golden::Result> verify_all(const std::vector<files::FoundFile>& scenes,
                                       const VerifyCommand& command) {
  golden::VerifyOptions options = command.options;
  options.keep_excerpts = !command.report.empty();
  // Another OpenAL library has one current context for the whole process.
  mixer::WorkerPool pool(
      options.performance.openal ? 1 : share_threads(options.performance, scenes.size()));
  scene::SoundLibrary library;
  std::vector<golden::Result> results(scenes.size());
  BatchProgress progress(scenes.size(), "verify", !command.quiet);
  pool.run(static_cast<int>(scenes.size()), [&](int index) {
    const player::Progress report_share = progress.of_job(index);
    report_share(0);
    results[index] = golden::verify_scene(scenes[index].path, options, library, report_share);
  });
  return results;
}

Exit verify(VerifyCommand command) {
  if (command.options.update && command.options.performance.openal) {
    throw InputError(
        "goldens come from Earshot's own engine, so --update does not go with --openal");
  }
  if (command.paths.empty()) {
    if (std::error_code ignored; !std::filesystem::is_directory("golden", ignored)) {
      throw InputError("there is no folder golden/ here; name the scenes or folders to verify");
    }
    command.paths = {"golden"};
  }
  const std::vector<files::FoundFile> scenes = files::find_scenes(command.paths);
  Clashes clashes;
  for (const files::FoundFile& scene : scenes) {
    clashes.add_input(scene.path);
    for (const char* extension : {".wav", ".trace.csv"})
      clashes.add_input(std::filesystem::path(scene.path).replace_extension(extension));
  }
  clashes.add_outputs({command.junit, command.report});
  defer_interruptions();
  const std::vector<golden::Result> results = verify_all(scenes, command);

  Exit status = Exit::success;
  for (const golden::Result& result : results) {
    print_message(result.warnings);
    if (command.json) {
      print_result(report::result_json(result));
    } else if (!command.quiet || result.status != golden::Result::Status::passed) {
      print_result(report::result_text(result));
    }
    if (!result.is_good())
      status = std::max(status, result.status == golden::Result::Status::error ? Exit::bad_input
                                                                               : Exit::mismatch);
  }
  if (!command.quiet)
    (command.json ? print_message : print_result)(report::summary_of(results) + '\n');
  if (!command.junit.empty()) files::write_file(command.junit, report::results_junit(results));
  if (!command.report.empty()) files::write_file(command.report, report::results_page(results));
  return status;
}

}  // namespace

Command::Run declare_verify(Arguments& arguments) {
  const auto command = std::make_shared<VerifyCommand>();
  golden::VerifyOptions& options = command->options;
  arguments.list("SCENE_OR_DIR", command->paths, false,
                 "Scenes, and folders to search for them (default: golden)");
  arguments.flag("--update", options.update,
                 "Rewrite the golden files that differ, if the scene meets its `expect`");
  declare_tolerance(arguments, options.tolerance_db);
  arguments.text("--junit", "FILE", command->junit, "Also write the results as JUnit XML");
  arguments.text("--report", "FILE", command->report,
                 "Also write an HTML page with the failures drawn and playable");
  arguments.flag("--json", command->json, "Print a line of JSON for each scene");
  arguments.flag("-q,--quiet", command->quiet, "Print only what failed or was updated");
  declare_openal(arguments, options.performance);
  declare_overrides(arguments, options.overrides);
  declare_trace_rate(arguments, options.performance);
  declare_execution(arguments, options.performance);
  return [command] { return verify(*command); };
}

}  // namespace earshot::cli
