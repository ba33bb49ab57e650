#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdlib>
#include <sstream>

#include "cli/commands.h"
#include "cli/console.h"
#include "files/reading.h"
#include "inputs/hrtf_file.h"
#include "saving/saving_anew.h"

namespace earshot::cli {
namespace {

struct LaunchOptions {
  std::vector<std::string> command;
  std::string take;
  std::string device;
  std::string hrtf;
  bool force = false;
};

/// Beside this program in a build, or where it is installed.
std::filesystem::path find_openal() {
  const std::filesystem::path folder =
      std::filesystem::read_symlink("/proc/self/exe").parent_path();
  for (const char* way : {"lib", BIN_TO_LIB "/earshot", BIN_TO_LIB}) {
    const std::filesystem::path library = folder / way / "libopenal.so.1";
    if (files::is_there(library)) return library.lexically_normal();
  }
  throw OutputError("Earshot's libopenal.so.1 is not installed beside " +
                    files::shown(folder / "earshot"));
}

void prepend_to_variable(const char* name, const std::string& entry) {
  const char* old = std::getenv(name);
  setenv(name, (old != nullptr && *old != 0 ? entry + ':' + old : entry).c_str(), 1);
}

/// Preloading also wins over a copy that the program brings. That list cannot hold a space.
void use_library(const std::filesystem::path& library) {
  prepend_to_variable("LD_LIBRARY_PATH", library.parent_path());
  prepend_to_variable(
      "LD_PRELOAD", library.string().find(' ') == std::string::npos ? library : library.filename());
}

void prepare_take(const LaunchOptions& options) {
  const saving::TakeFiles take(options.take);
  if (!text::equal_ignoring_case(take.scene.extension().string(), ".json"))
    throw InputError("--save: the name must end in .json");
  for (const std::filesystem::path& path : {take.scene, take.calls, take.sounds}) {
    if (!options.force && files::is_there(path)) throw files::exists_already(path);
  }
  const std::filesystem::path whole = std::filesystem::absolute(take.scene);
  if (access(whole.parent_path().c_str(), W_OK) != 0) throw files::write_failure(take.scene);
  setenv("EARSHOT_SAVE", whole.c_str(), 1);
  setenv(saving::kLaunchedVariable, "1", 1);
}

/// Makes the path after a prefix in a variable absolute, as the program may change its folder.
void anchor_variable(const char* name, const std::string& prefix = "") {
  const char* variable = std::getenv(name);
  const std::string value = variable != nullptr ? variable : "";
  if (value.size() <= prefix.size() || !value.starts_with(prefix)) return;
  setenv(name, (prefix + std::filesystem::absolute(value.substr(prefix.size())).string()).c_str(),
         1);
}

/// The file of a `wav:` device is replaced once for the whole run, so that no process of the run
/// replaces the sound of another.
void empty_wav_device() {
  constexpr std::string_view kPrefix = "wav:";
  const char* device = std::getenv("EARSHOT_DEVICE");
  if (device == nullptr || !std::string_view(device).starts_with(kPrefix)) return;
  std::error_code not_a_file;
  std::filesystem::resize_file(device + kPrefix.size(), 0, not_a_file);
  setenv("EARSHOT_KEEP_WAV", "1", 1);
}

std::atomic<pid_t> launched = 0;

void pass_signal_on(int signal) {
  if (launched > 0) kill(launched, signal);
}

/// Returns its status as a shell would. The terminal's own signals reach it by themselves.
int run_program(std::vector<std::string> command) {
  std::vector<char*> words(command.size() + 1);
  std::ranges::transform(command, words.begin(), [](std::string& word) { return word.data(); });
  for (const int signal : {SIGPIPE, SIGXFSZ}) std::signal(signal, SIG_DFL);
  pid_t child = 0;
  if (const int error = posix_spawnp(&child, words[0], nullptr, nullptr, words.data(), environ);
      error != 0) {
    print_message(fmt::format("earshot: cannot run {}: {}\n", text::backticked(command[0]),
                              std::generic_category().message(error)));
    return error == ENOENT ? 127 : 126;
  }
  launched = child;
  for (const int signal : {SIGINT, SIGQUIT}) std::signal(signal, SIG_IGN);
  for (const int signal : {SIGTERM, SIGHUP}) std::signal(signal, pass_signal_on);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  launched = 0;
  return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

/// A slip in the program's name must not cost the take that --force would replace.
bool can_run(const std::string& program) {
  if (program.find('/') != std::string::npos) return access(program.c_str(), X_OK) == 0;
  const char* variable = std::getenv("PATH");
  std::istringstream folders(variable != nullptr ? variable : "/bin:/usr/bin");
  for (std::string folder; std::getline(folders, folder, ':');) {
    if (access((std::filesystem::path(folder) / program).c_str(), X_OK) == 0) return true;
  }
  return false;
}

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
  use_library(find_openal());
  if (!options.device.empty()) setenv("EARSHOT_DEVICE", options.device.c_str(), 1);
  if (!options.hrtf.empty()) {
    // The file is read here, as the library could not tell the user what is wrong with it.
    inputs::read_hrir_set(inputs::Input(options.hrtf));
    setenv("EARSHOT_HRTF", options.hrtf.c_str(), 1);
  }
  anchor_variable("EARSHOT_DEVICE", "wav:");
  anchor_variable("EARSHOT_HRTF");
  anchor_variable("EARSHOT_SAVE");
  if (!options.take.empty()) prepare_take(options);
  if (!can_run(options.command.front())) return static_cast<Exit>(run_program(options.command));
  const auto takes = options.take.empty() ? std::vector<saving::TakeFiles>()
                                          : saving::make_way_for(options.take, options.force);
  empty_wav_device();
  const int status = run_program(options.command);
  if (!takes.empty()) report_takes(takes);
  return static_cast<Exit>(status);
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
