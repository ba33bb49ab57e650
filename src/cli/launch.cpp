// `earshot launch` runs a user's program with Earshot's OpenAL library in place of any other. The
// options reach that library as environment variables. With --save, the library records the
// program's OpenAL calls as a take: a scene file, with the calls and the sounds in files beside it.
// With --log, the library lists the calls that it refuses.

#include <fmt/format.h>

#include <filesystem>
#include <fstream>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cli/clashes.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/other_openal.h"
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
  std::string log;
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
  if (!files::is_there(scene.parent_path())) {
    throw OutputError(fmt::format("cannot write {}: the folder {} does not exist; make it first",
                                  files::shown(take.scene),
                                  files::shown(take.scene.parent_path())));
  }
  if (const std::error_code error = platform::check_writable(scene.parent_path()))
    throw files::write_failure(take.scene, error);
  set_environment_variable("EARSHOT_SAVE", platform::path_text(scene));
  set_environment_variable(saving::kLaunchedVariable, "1");
}

/// Throws InputError if the log or the file of a `wav:` device would overwrite a take, the HRTF or
/// each other.
void refuse_clashes(const LaunchOptions& options) {
  Clashes clashes;
  clashes.add_input(options.hrtf);
  if (!options.take.empty()) {
    const saving::TakeFiles take(options.take);
    for (const std::filesystem::path& path : {take.scene, take.calls, take.sounds})
      clashes.add_input(path);
  }
  clashes.add_outputs(
      {options.log, live::wav_device_path(environment_variable("EARSHOT_DEVICE")).value_or("")});
}

/// Whether the log goes to a file of its own, and not to a terminal, a pipe or /dev/stderr.
bool is_log_file(const std::string& log) {
  std::error_code ignored;
  return !log.starts_with("/dev/") && std::filesystem::is_regular_file(log, ignored);
}

/// Checks that the log may be written, and tells the library to write it. An earlier log may be
/// replaced without --force, but no other file.
void prepare_log(const LaunchOptions& options) {
  const std::filesystem::path log = std::filesystem::absolute(options.log);
  if (std::string line; !options.force && is_log_file(options.log) &&
                        std::getline(std::ifstream(log), line) &&
                        line.find("]: al") == std::string::npos)
    throw files::exists_already(options.log);
  if (std::error_code ignored; std::filesystem::is_directory(log, ignored))
    throw files::write_failure(options.log, make_error_code(std::errc::is_a_directory));
  if (const std::error_code error =
          platform::check_writable(files::is_there(log) ? log : log.parent_path()))
    throw files::write_failure(options.log, error);
  set_environment_variable("EARSHOT_LOG", platform::path_text(log));
}

/// The log is emptied here, once, since each process of the program only appends to it.
void empty_log(const std::string& log) {
  if (files::is_there(log) && !is_log_file(log)) return;
  std::error_code error;
  platform::File::open(log, platform::File::Mode::create_or_truncate, error);
  if (error) throw files::write_failure(log, error);
}

/// The launched program may change its working folder before the library reads these variables.
void make_path_variables_absolute() {
  const auto absolute = [](const std::string& path) {
    return platform::path_text(std::filesystem::absolute(path));
  };
  const auto wav = live::wav_device_path(environment_variable("EARSHOT_DEVICE"));
  if (wav && !wav->empty())
    set_environment_variable("EARSHOT_DEVICE", live::wav_device_name(absolute(*wav)));
  for (const char* name : {"EARSHOT_HRTF", "EARSHOT_LOG", "EARSHOT_SAVE"}) {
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

/// If the program cannot run on Earshot, says why and returns the status to exit with.
std::optional<Exit> refuse_program(const std::vector<std::string>& command) {
  const std::string& program = command.front();
  if (!platform::can_run(program)) return run_launched(command);  // the attempt gives the error
  const std::string cause = platform::obstacle_to_substitution(program);
  if (cause.empty()) return std::nullopt;
  return refuse_to_run(program, cause, /*is_missing=*/false);
}

/// Warns if the program used another OpenAL, or says why there is a `loss`. That is
/// what the user asked for and did not get, or is empty.
void report_openal(OpenAlWatch& watch, std::string_view loss) {
  std::string cause = watch.describe_other_openal();
  if (loss.empty() && cause.empty()) return;
  if (cause.empty()) {
    cause = watch.has_reached_earshot()
                ? "the program gave OpenAL no sound"
                : "the program opened no device on Earshot. It may have its sound turned off, use "
                  "another sound API, or have an OpenAL of its own, which must then be replaced";
  }
  print_message(fmt::format("earshot: warning: {}: {}\n",
                            loss.empty() ? "Earshot was not used" : loss, cause));
}

/// Says if the first take was saved, and warns of each take whose scene has no calls.
void report_takes(const std::vector<saving::TakeFiles>& takes) {
  if (const saving::TakeFiles& first = takes.front(); files::is_there(first.calls)) {
    const std::string name = files::shown(first.scene);
    const char* quote = name.find_first_of(" &()';") != std::string::npos ? "\"" : "";
    print_message(
        fmt::format("saved {0}; render it with: earshot render {1}{0}{1}\n", name, quote));
  }
  for (const saving::TakeFiles& take : takes) {
    if (files::is_there(take.calls) || !files::is_there(take.scene)) continue;
    print_message(
        fmt::format("earshot: warning: {} is kept, but has no calls, so it cannot play until it is "
                    "saved anew\n",
                    files::shown(take.scene)));
  }
}

void report_outcome(const LaunchOptions& options, const std::vector<saving::TakeFiles>& takes,
                    OpenAlWatch& watch) {
  const bool has_log = is_log_file(options.log);
  std::error_code ignored;
  const bool log_is_blank = has_log && std::filesystem::is_empty(options.log, ignored);
  const bool log_missed_program = log_is_blank && !watch.has_reached_earshot();
  const bool lacks_take = !takes.empty() && !files::is_there(takes.front().calls);
  report_openal(watch, lacks_take           ? "nothing was saved"
                       : log_missed_program ? "nothing was logged"
                                            : "");
  if (has_log && !log_missed_program) {
    print_message(
        log_is_blank ? "no call was refused\n"
                     : fmt::format("some calls were refused; see {}\n", files::shown(options.log)));
  }
  if (!takes.empty()) report_takes(takes);
}

Exit launch(const LaunchOptions& options) {
  if (options.command.empty()) throw InputError("name a program, as in: earshot launch -- ./game");
  if (options.force && options.take.empty() && options.log.empty())
    throw InputError("--force goes with --save or --log");
  const std::filesystem::path library = find_openal();
  platform::substitute_library_in_children(library);
  substitute_library_in_java(library);
  if (!options.device.empty()) set_environment_variable("EARSHOT_DEVICE", options.device);
  if (!options.hrtf.empty()) {
    // The file is read here only to check it, as the library could not tell the user what is wrong
    // with it.
    inputs::read_hrir_set(inputs::Input(options.hrtf));
    set_environment_variable("EARSHOT_HRTF", options.hrtf);
  }
  make_path_variables_absolute();
  refuse_clashes(options);
  if (!options.take.empty()) prepare_take(options);
  if (!options.log.empty()) prepare_log(options);
  // A mistyped program name must fail before --force has removed the earlier take.
  if (const std::optional<Exit> refusal = refuse_program(options.command)) {
    if (!options.take.empty() && files::is_there(options.take)) {
      print_message(fmt::format("earshot: nothing was saved, so {} is still the earlier take\n",
                                files::shown(options.take)));
    }
    return *refusal;
  }
  const auto takes = options.take.empty() ? std::vector<saving::TakeFiles>()
                                          : saving::make_way_for(options.take, options.force);
  empty_wav_device();
  if (!options.log.empty()) empty_log(options.log);
  OpenAlWatch watch(library, options.command.front());
  const Exit status = run_launched(options.command);
  for (const saving::TakeFiles& take : takes) restore_stream_names(take);
  report_outcome(options, takes, watch);
  return status;
}

}  // namespace

Command::Run declare_launch(Arguments& arguments) {
  const auto options = std::make_shared<LaunchOptions>();
  arguments.text("--save", "SCENE.json", options->take,
                 "Save all that it plays as a scene, with its calls and sounds beside it");
  arguments.flag("--force", options->force,
                 "Save a take anew, and keep what was added to its scene");
  arguments.text("--log", "FILE", options->log,
                 "List each OpenAL call that is refused, with its arguments and the reason");
  arguments.text("--device", "NAME", options->device,
                 "The output: a device, null for none, or wav:PATH");
  arguments.text("--hrtf", "FILE", options->hrtf, "Play in binaural, with this SOFA file");
  arguments.command("PROGRAM", options->command, "The program and its arguments");
  return [options] { return launch(*options); };
}

}  // namespace earshot::cli
