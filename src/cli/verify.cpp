// `earshot verify`: renders scenes and compares each with its golden files, which are the stored
// results of an earlier render. With --update it rewrites the golden files that differ. With
// --against it renders nothing, and compares the golden files with earlier ones. With
// --expect-only it checks the scenes' `expect` entries, and reads no golden files.

#include <fmt/format.h>

#include <algorithm>
#include <exception>
#include <set>

#include "cli/batch.h"
#include "cli/clashes.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/interruption.h"
#include "cli/scene_options.h"
#include "cli/scene_search.h"
#include "files/reading.h"
#include "golden/against.h"
#include "golden/golden_files.h"
#include "golden/orphans.h"
#include "report/results.h"

namespace earshot::cli {
namespace {

struct VerifyCommand {
  std::vector<std::string> paths;
  golden::VerifyOptions options;
  std::optional<std::string> against;
  std::string junit;
  std::string report;
  bool json = false;
  bool quiet = false;
};

using Status = golden::Result::Status;

/// The results of the scenes that were finished, and what stopped the others.
struct Verified {
  std::vector<golden::Result> results;
  std::exception_ptr failure;
};

Verified verify_all(const std::vector<files::FoundFile>& scenes, const VerifyCommand& command) {
  golden::VerifyOptions options = command.options;
  // Another OpenAL library has one current context for the whole process, so with such a library
  // the scenes are verified one at a time.
  mixer::WorkerPool pool(options.renderer.openal ? 1
                                                 : share_threads(options.renderer, scenes.size()));
  inputs::SoundLibrary library;
  Verified verified{std::vector<golden::Result>(scenes.size())};
  BatchProgress progress(scenes.size(), "verify", !command.quiet);
  try {
    pool.run(static_cast<int>(scenes.size()), [&](int index) {
      interruption().throw_if_requested();
      verified.results[index] =
          golden::verify_scene(scenes[index].path, options, library, progress.of_job(index));
    });
  } catch (...) {
    verified.failure = std::current_exception();
    std::erase_if(verified.results,
                  [](const golden::Result& result) { return result.scene.empty(); });
  }
  return verified;
}

void print_results(const std::vector<golden::Result>& results, const VerifyCommand& command) {
  for (const golden::Result& result : results) {
    print_message(result.warnings);
    if (command.json) {
      print_result(report::result_json(result));
    } else if (!command.quiet || !result.is_uneventful() || !result.notes.empty()) {
      print_result(report::result_text(result));
    }
  }
}

/// Prints the results of the scenes that were finished, and rethrows the failure that stopped the
/// rest. If golden files were updated, the message says how many.
[[noreturn]] void stop_early(const Verified& verified, const VerifyCommand& command) {
  print_results(verified.results, command);
  const auto updated =
      std::ranges::count(verified.results, Status::updated, &golden::Result::status);
  if (updated == 0) std::rethrow_exception(verified.failure);
  const std::string done = fmt::format("{} updated, as listed, and no other file was changed",
                                       text::count_of(updated, "golden"));
  try {
    std::rethrow_exception(verified.failure);
  } catch (const Cancelled&) {
    throw Interrupted(done);
  } catch (const OutputError& error) {
    throw OutputError(fmt::format("{}; {}", error.what(), done));
  }
}

Exit status_of(const std::vector<golden::Result>& results) {
  Exit status = Exit::success;
  for (const golden::Result& result : results) {
    if (result.is_good()) continue;
    status = std::max(status, result.status == Status::error ? Exit::bad_input : Exit::mismatch);
  }
  return status;
}

/// Refuses a --junit or --report file that is a scene's sound or track. Those inputs are known only
/// after the scenes have been read.
void refuse_inputs_as_results(const std::vector<golden::Result>& results,
                              const VerifyCommand& command) {
  Clashes clashes;
  for (const golden::Result& result : results) {
    for (const scene::Input& input : result.inputs) clashes.add_input(input.path);
  }
  clashes.add_outputs({command.junit, command.report});
}

void refuse_contradictions(const VerifyCommand& command) {
  const golden::VerifyOptions& options = command.options;
  if (options.update && options.renderer.openal) {
    throw InputError(
        "goldens come from Earshot's own engine, so --update does not go with --openal");
  }
  if (options.skip_unsupported && !options.renderer.openal)
    throw InputError("--skip-unsupported is for another library, so it needs --openal");
  if (options.expect_only && (options.update || command.against || options.renderer.openal ||
                              !options.tolerance.is_exact())) {
    throw InputError(
        "--expect-only checks the `expect` entries on Earshot's own engine and uses no golden, so "
        "it does not go with --update, --against, --openal, --levels or --tolerance-db");
  }
  if (command.against &&
      (options.update || options.renderer.openal || !options.tolerance.is_exact())) {
    throw InputError(
        "--against lists every change between stored goldens and renders nothing, so it does not "
        "go with --update, --openal, --levels or --tolerance-db");
  }
}

/// Refuses a --junit or --report file that is one of these scenes, or a file of their goldens.
void refuse_goldens_as_results(const std::vector<files::FoundFile>& scenes,
                               const VerifyCommand& command) {
  Clashes clashes;
  for (const files::FoundFile& scene : scenes) {
    const golden::GoldenFiles golden(scene.path);
    for (const auto& file : {scene.path, golden.audio, golden.levels, golden.trace, golden.inputs})
      clashes.add_input(file);
  }
  clashes.add_outputs({command.junit, command.report});
}

std::vector<golden::Result> render_and_compare(const VerifyCommand& command) {
  const files::Search search = search_for_scenes(command.paths);
  refuse_goldens_as_results(search.scenes, command);
  (command.options.update ? defer_interruptions_of_batch : defer_interruptions)();
  Verified verified = verify_all(search.scenes, command);
  if (verified.failure) stop_early(verified, command);
  print_gaps(golden::add_unverified(search, verified.results), "warning");
  return std::move(verified.results);
}

/// Does the work of --against. A baseline is the earlier goldens to compare with. Each path on the
/// command line has its own, as the paths may be in different repositories.
std::vector<golden::Result> compare_with_earlier(const VerifyCommand& command) {
  defer_interruptions();
  inputs::SoundLibrary library;
  std::vector<golden::Result> all;
  std::set<std::filesystem::path> seen;
  for (const std::string& path : command.paths) {
    // For a missing path, this throws an error that suggests a similar name.
    if (!files::is_there(path)) files::require_readable(path);
    const files::Search search = search_for_scenes({path});
    const golden::Baseline baseline(path, *command.against);
    print_gaps(baseline.gaps(), "warning");
    std::vector<files::FoundFile> scenes = search.scenes;
    for (const std::filesystem::path& name : baseline.goldens())
      scenes.push_back({baseline.there() / name += ".json"});
    refuse_goldens_as_results(scenes, command);
    std::vector<golden::Result> results =
        golden::compare_with_baseline(search.scenes, baseline, command.options, library);
    print_gaps(golden::add_unverified(search, results), "warning");
    for (golden::Result& result : results) {
      // Paths may overlap, so each scene is listed once. But a failure is always listed: golden
      // files whose scene is gone are reported both as removed and as a failure.
      if (seen.insert(files::place_of(result.scene)).second || !result.is_good())
        all.push_back(std::move(result));
    }
  }
  return all;
}

Exit verify(VerifyCommand command) {
  remove_earlier_results(command.junit);
  remove_earlier_results(command.report);
  refuse_contradictions(command);
  command.options.renderer.execution.cancellation = &interruption();
  command.options.keep_excerpts = !command.report.empty();
  if (command.paths.empty()) {
    if (std::error_code ignored; !std::filesystem::is_directory("golden", ignored)) {
      throw InputError("there is no folder golden/ here; name the scenes or folders to verify");
    }
    command.paths = {"golden"};
  }
  const std::vector<golden::Result> results =
      command.against ? compare_with_earlier(command) : render_and_compare(command);
  print_results(results, command);
  if (!command.quiet)
    (command.json ? print_message : print_result)(report::summary_of(results) + '\n');
  refuse_inputs_as_results(results, command);
  if (!command.junit.empty()) files::write_file(command.junit, report::results_junit(results));
  if (!command.report.empty()) files::write_file(command.report, report::results_page(results));
  if (std::ranges::count(results, Status::skipped, &golden::Result::status) == std::ssize(results))
    throw InputError("every scene was skipped, so nothing was compared");
  return status_of(results);
}

}  // namespace

Command::Run declare_verify(Arguments& arguments) {
  const auto command = std::make_shared<VerifyCommand>();
  golden::VerifyOptions& options = command->options;
  arguments.list("SCENE_OR_DIR", command->paths, /*required=*/false,
                 "Scenes, and folders to search for them (default: golden)");
  arguments.flag("--update", options.update,
                 "Rewrite the golden files that differ, if the scene meets its `expect`");
  arguments.flag("--expect-only", options.expect_only,
                 "Check only the scenes' `expect` entries, and need no golden files");
  arguments.option("--against", "FOLDER|REVISION",
                   "Say how the stored goldens differ from those in a folder or a git revision",
                   [command](const std::string& given) { command->against = given; });
  declare_tolerance(arguments, options.tolerance);
  arguments.text("--junit", "FILE", command->junit, "Also write the results as JUnit XML");
  arguments.text("--report", "FILE", command->report,
                 "Also write an HTML page with the differences drawn and playable");
  for (const char* name : {"--junit", "--report"})
    arguments.on_bad_usage(name, remove_earlier_results);
  arguments.flag("--json", command->json, "Print a line of JSON for each scene");
  arguments.flag("-q,--quiet", command->quiet, "Print only what failed, was updated or has a note");
  declare_openal(arguments, options.renderer);
  arguments.flag("--skip-unsupported", options.skip_unsupported,
                 "With --openal, skip a scene that needs what the library lacks");
  declare_overrides(arguments, options.overrides);
  declare_trace_rate(arguments, options.renderer);
  declare_execution(arguments, options.renderer);
  return [command] { return verify(*command); };
}

}  // namespace earshot::cli
