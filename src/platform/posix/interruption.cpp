// Catches interruptions on POSIX systems, where they are SIGINT, SIGTERM and SIGHUP. SIGALRM ends
// the grace period that the process then has to finish by itself.

#include "platform/interruption.h"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <initializer_list>

namespace earshot::platform {
namespace {

InterruptionHandlers interruption_handlers{};
std::atomic<int> caught_signal = 0;

void handle_interruption(int signal) {
  if (caught_signal.exchange(signal) != 0) return;
  interruption_handlers.on_interruption();
  alarm(interruption_handlers.grace_seconds);
}

void handle_alarm(int /*signal*/) {
  interruption_handlers.on_overdue();
  if (caught_signal != 0) alarm(1);
}

}  // namespace

void catch_interruptions(const InterruptionHandlers& handlers) {
  interruption_handlers = handlers;
  std::signal(SIGALRM, handle_alarm);
  for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, handle_interruption);
  // Under nohup, a hang-up stays ignored.
  if (std::signal(SIGHUP, handle_interruption) == SIG_IGN) std::signal(SIGHUP, SIG_IGN);
}

void end_by_interruption() {
  const int signal = caught_signal;
  if (signal == 0) return;
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace earshot::platform
