#include "cli/interruption.h"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <string_view>

#include "files/output_group.h"

namespace earshot::cli {
namespace {

std::atomic<int> noted_signal = 0;
std::atomic<bool> is_batch = false;

void note(int signal) {
  constexpr unsigned kPatienceSeconds = 2;
  if (noted_signal.exchange(signal) == 0) alarm(kPatienceSeconds);
}

void give_up(int /*signal*/) {
  constexpr int kMostExtraSeconds = 60;
  static std::atomic<int> extra_seconds = 0;
  if (files::OutputGroup::any_unsettled() && extra_seconds++ < kMostExtraSeconds) {
    alarm(1);
    return;
  }
  const std::string_view message = is_batch ? "earshot: interrupted; finished scenes have their "
                                              "new files, and no other file was changed\n"
                                            : "earshot: interrupted\n";
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, message.data(), message.size());
  end_by_noted_signal();
}

}  // namespace

void defer_interruptions() {
  for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, note);
  // Under nohup, a hang-up stays ignored.
  if (std::signal(SIGHUP, note) == SIG_IGN) std::signal(SIGHUP, SIG_IGN);
  std::signal(SIGALRM, give_up);
}

void defer_interruptions_of_batch() {
  is_batch = true;
  defer_interruptions();
}

bool is_interrupted() { return noted_signal != 0; }

void throw_if_interrupted() {
  if (is_interrupted()) throw Interrupted();
}

void end_by_noted_signal() {
  if (!is_interrupted()) return;
  std::signal(noted_signal, SIG_DFL);
  std::raise(noted_signal);
}

}  // namespace earshot::cli
