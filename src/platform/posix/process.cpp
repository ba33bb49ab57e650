#include "platform/process.h"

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

// POSIX leaves this declaration to the application.
extern "C" char** environ;  // NOLINT(readability-redundant-declaration)

namespace earshot::platform {
namespace {

std::atomic<pid_t> running_child = 0;

void forward_signal(int signal) {
  if (running_child > 0) kill(running_child, signal);
}

}  // namespace

std::int64_t process_id() { return getpid(); }

bool can_run(const std::string& program) {
  if (program.find('/') != std::string::npos) return access(program.c_str(), X_OK) == 0;
  const char* variable = std::getenv("PATH");
  std::istringstream folders(variable != nullptr ? variable : "/bin:/usr/bin");
  for (std::string folder; std::getline(folders, folder, ':');) {
    if (access((std::filesystem::path(folder) / program).c_str(), X_OK) == 0) return true;
  }
  return false;
}

int run_program(std::vector<std::string> command, std::error_code& error) {
  std::vector<char*> words(command.size() + 1);
  std::ranges::transform(command, words.begin(), [](std::string& word) { return word.data(); });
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
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  running_child = 0;
  return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

}  // namespace earshot::platform
