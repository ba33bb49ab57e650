// `earshot launch` runs a user's program with Earshot's OpenAL library in place of any other. The
// options reach that library as environment variables. With --save, the library records the
// program's OpenAL calls as a take: a scene file, with the calls and the sounds in files beside it.

#include <fmt/format.h>

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/take_names.h"
#include "files/output_file.h"
#include "files/reading.h"
#include "inputs/hrtf_file.h"
#include "live/clocked_sink.h"
#include "platform/environment.h"
#include "platform/file_access.h"
#include "platform/folders.h"
#include "platform/paths.h"
#include "platform/process.h"
#include "platform/shared_library.h"
#include "saving/saving_anew.h"

namespace earshot::cli {
namespace {

using platform::environment_variable;
using platform::set_environment_variable;

struct LaunchOptions {
  std::vector<std::string> command;
  std::string take;
  std::string device;
  std::string hrtf;
  bool force = false;
};

/// Finds Earshot's OpenAL library relative to this executable, in a build or an installation. The
/// build defines BIN_TO_LIB as the path from the folder of executables to that of libraries.
std::filesystem::path find_openal() {
  const std::filesystem::path folder = platform::executable_folder();
  for (const char* relative : {"lib", BIN_TO_LIB "/earshot", BIN_TO_LIB, "."}) {
    const std::filesystem::path library = folder / relative / platform::openal_file_name();
    if (files::is_there(library)) return library.lexically_normal();
  }
  throw OutputError(fmt::format("Earshot's {} is not installed beside {}",
                                platform::openal_file_name(), files::shown(folder / "earshot")));
}

/// Checks that the take can be written, and tells the library to save it.
void prepare_take(const LaunchOptions& options) {
  const saving::TakeFiles take(options.take);
  if (!text::equal_ignoring_case(take.scene.extension().string(), ".json"))
    throw InputError("--save: the name must end in .json");
  for (const std::filesystem::path& path : {take.scene, take.calls, take.sounds}) {
    if (!options.force && files::is_there(path)) throw files::exists_already(path);
  }
  const std::filesystem::path scene = std::filesystem::absolute(take.scene);
  if (const std::error_code error = platform::check_writable(scene.parent_path()))
    throw files::write_failure(take.scene, error);
  set_environment_variable("EARSHOT_SAVE", platform::path_text(scene));
  set_environment_variable(saving::kLaunchedVariable, "1");
}

/// The launched program may change its working folder before the library reads these variables.
void make_path_variables_absolute() {
  const auto absolute = [](const std::string& path) {
    return platform::path_text(std::filesystem::absolute(path));
  };
  const auto wav = live::wav_device_path(environment_variable("EARSHOT_DEVICE"));
  if (wav && !wav->empty())
    set_environment_variable("EARSHOT_DEVICE", live::wav_device_name(absolute(*wav)));
  for (const char* name : {"EARSHOT_HRTF", "EARSHOT_SAVE"}) {
    const std::string path = environment_variable(name);
    if (!path.empty()) set_environment_variable(name, absolute(path));
  }
}

/// Empties the file of a `wav:` device once for the whole launch. The program may consist of
/// several processes, so the library is also told not to replace the file again. Otherwise one
/// process would erase the sound of another.
void empty_wav_device() {
  const auto wav = live::wav_device_path(environment_variable("EARSHOT_DEVICE"));
  if (!wav) return;
  std::error_code not_a_file;
  std::filesystem::resize_file(*wav, 0, not_a_file);
  set_environment_variable(live::kKeepWavVariable, "1");
}

/// Prints why the program cannot run, and returns the status that a shell would: 127 for a program
/// that is not found, and otherwise 126.
Exit refuse_to_run(const std::string& program, const std::string& cause, bool is_missing) {
  print_message(fmt::format("earshot: cannot run {}: {}\n", text::backticked(program), cause));
  return static_cast<Exit>(is_missing ? 127 : 126);
}

/// Returns the program's exit status, or that of `refuse_to_run`.
Exit run_launched(const std::vector<std::string>& command) {
  std::error_code error;
  const int status = platform::run_program(command, error);
  if (!error) return static_cast<Exit>(status);
  return refuse_to_run(command[0], error.message(), error == std::errc::no_such_file_or_directory);
}

/// Says whether the first take was saved, and warns of each take whose scene has no calls.
void report_takes(const std::vector<saving::TakeFiles>& takes) {
  const saving::TakeFiles& first = takes.front();
  print_message(files::is_there(first.calls)
                    ? fmt::format("saved {0}; render it with: earshot render {0}\n",
                                  files::shown(first.scene))
                    : "earshot: warning: nothing was saved: the program gave OpenAL no sound, or "
                      "has a library of its own built in\n");
  for (const saving::TakeFiles& take : takes) {
    if (files::is_there(take.calls) || !files::is_there(take.scene)) continue;
    print_message(
        fmt::format("earshot: warning: {} is kept, but has no calls, so it cannot play until it is "
                    "saved anew\n",
                    files::shown(take.scene)));
  }
}

Exit launch(const LaunchOptions& options) {
  if (options.command.empty()) throw InputError("name a program, as in: earshot launch -- ./game");
  if (options.force && options.take.empty()) throw InputError("--force goes with --save");
  platform::substitute_library_in_children(find_openal());
  if (!options.device.empty()) set_environment_variable("EARSHOT_DEVICE", options.device);
  if (!options.hrtf.empty()) {
    // The file is read here only to check it, as the library could not tell the user what is wrong
    // with it.
    inputs::read_hrir_set(inputs::Input(options.hrtf));
    set_environment_variable("EARSHOT_HRTF", options.hrtf);
  }
  make_path_variables_absolute();
  if (!options.take.empty()) prepare_take(options);
  // A mistyped program name must fail before --force has removed the earlier take. Trying to run
  // the program gives the error.
  const std::string& program = options.command.front();
  if (!platform::can_run(program)) return run_launched(options.command);
  if (const std::string cause = platform::obstacle_to_substitution(program); !cause.empty())
    return refuse_to_run(program, cause, /*is_missing=*/false);
  const auto takes = options.take.empty() ? std::vector<saving::TakeFiles>()
                                          : saving::make_way_for(options.take, options.force);
  empty_wav_device();
  const Exit status = run_launched(options.command);
  for (const saving::TakeFiles& take : takes) restore_stream_names(take);
  if (!takes.empty()) report_takes(takes);
  return status;
}

}  // namespace

Command::Run declare_launch(Arguments& arguments) {
  const auto options = std::make_shared<LaunchOptions>();
  arguments.text("--save", "SCENE.json", options->take,
                 "Save all that it plays as a scene, with its calls and sounds beside it");
  arguments.flag("--force", options->force,
                 "Save a take anew, and keep what was added to its scene");
  arguments.text("--device", "NAME", options->device,
                 "The output: a device, null for none, or wav:PATH");
  arguments.text("--hrtf", "FILE", options->hrtf, "Play in binaural, with this SOFA file");
  arguments.command("PROGRAM", options->command, "The program and its arguments");
  return [options] { return launch(*options); };
}

}  // namespace earshot::cli
