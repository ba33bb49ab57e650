// Starts other programs and waits for them on POSIX systems, with posix_spawn.

#include "platform/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <sstream>
#include <string_view>

#include "platform/posix/system_calls.h"

// POSIX leaves this declaration to the program, and macOS has it in no header.
extern "C" char** environ;  // NOLINT(readability-redundant-declaration)

namespace earshot::platform {
namespace {

std::atomic<pid_t> running_child = 0;

void forward_signal(int signal) {
  if (running_child > 0) kill(running_child, signal);
}

/// The command as `argv`, which ends in a null pointer.
std::vector<char*> words_of(std::vector<std::string>& command) {
  std::vector<char*> words(command.size() + 1);
  std::ranges::transform(command, words.begin(), [](std::string& word) { return word.data(); });
  return words;
}

/// Returns the exit status as a shell reports it: 128 plus the signal's number if a signal killed
/// the child.
int wait_for_exit(pid_t child) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

/// `access` alone is not enough, as it also accepts any folder that can be entered.
bool is_executable_file(const std::filesystem::path& path) {
  std::error_code ignored;
  return access(path.c_str(), X_OK) == 0 && std::filesystem::is_regular_file(path, ignored);
}

}  // namespace

std::vector<std::string> program_arguments(int argc, const char* const* argv) {
  return {argv + std::min(argc, 1), argv + argc};
}

std::int64_t process_id() { return getpid(); }

bool can_run(const std::string& program) {
  if (program.find('/') != std::string::npos) return is_executable_file(program);
  const char* variable = std::getenv("PATH");
  std::istringstream folders(variable != nullptr ? variable : "/bin:/usr/bin");
  for (std::string folder; std::getline(folders, folder, ':');) {
    if (is_executable_file(std::filesystem::path(folder) / program)) return true;
  }
  return false;
}

int run_program(std::vector<std::string> command, std::error_code& error) {
  const std::vector<char*> words = words_of(command);
  // A child inherits ignored signals, and `prepare_standard_streams` ignores these two.
  for (const int signal : {SIGPIPE, SIGXFSZ}) std::signal(signal, SIG_DFL);
  pid_t child = 0;
  error.assign(posix_spawnp(&child, words[0], nullptr, nullptr, words.data(), environ),
               std::generic_category());
  if (error) return 0;
  running_child = child;
  // The terminal sends Ctrl-C and Ctrl-\ to the whole job, so the child gets them directly.
  for (const int signal : {SIGINT, SIGQUIT}) std::signal(signal, SIG_IGN);
  for (const int signal : {SIGTERM, SIGHUP}) std::signal(signal, forward_signal);
  const int status = wait_for_exit(child);
  running_child = 0;
  return status;
}

int run_redirected(std::vector<std::string> command, const Redirections& streams,
                   const std::vector<std::string>& unset, std::error_code& error) {
  const std::vector<char*> words = words_of(command);
  std::vector<char*> variables;
  for (char** variable = environ; *variable != nullptr; ++variable) {
    const std::string_view setting = *variable;
    if (std::ranges::count(unset, setting.substr(0, setting.find('='))) == 0)
      variables.push_back(*variable);
  }
  variables.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  error.assign(posix_spawn_file_actions_init(&actions), std::generic_category());
  if (error) return 0;
  int failure = 0;
  const auto redirect = [&](int stream, const std::filesystem::path& file, int flags) {
    if (failure != 0) return;
    failure = posix_spawn_file_actions_addopen(
        &actions, stream, file.empty() ? "/dev/null" : file.c_str(), flags, kNewFileMode);
  };
  redirect(STDIN_FILENO, streams.input, O_RDONLY);
  redirect(STDOUT_FILENO, streams.output, O_WRONLY | O_CREAT | O_TRUNC);
  redirect(STDERR_FILENO, streams.errors, O_WRONLY | O_CREAT | O_TRUNC);
  pid_t child = 0;
  if (failure == 0)
    failure = posix_spawnp(&child, words[0], &actions, nullptr, words.data(), variables.data());
  posix_spawn_file_actions_destroy(&actions);
  error.assign(failure, std::generic_category());
  return error ? 0 : wait_for_exit(child);
}

}  // namespace earshot::platform
