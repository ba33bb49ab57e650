// Catches interruptions on Windows, where they are Ctrl-C, Ctrl-Break and the closing of the
// console. Windows runs the handler of each on a new thread.

#include "platform/interruption.h"

#include <windows.h>

#include <atomic>

namespace earshot::platform {
namespace {

InterruptionHandlers interruption_handlers{};
std::atomic<bool> is_interrupted = false;

/// This handler never returns, because after the console is closed, Windows ends the process as
/// soon as a handler returns.
BOOL WINAPI handle_interruption(DWORD /*event*/) {
  constexpr DWORD kSecond = 1000;
  if (is_interrupted.exchange(true)) Sleep(INFINITE);
  interruption_handlers.on_interruption();
  for (Sleep(interruption_handlers.grace_seconds * kSecond);; Sleep(kSecond))
    interruption_handlers.on_overdue();
}

}  // namespace

void catch_interruptions(const InterruptionHandlers& handlers) {
  interruption_handlers = handlers;
  SetConsoleCtrlHandler(handle_interruption, TRUE);
}

void end_by_interruption() {
  if (is_interrupted) TerminateProcess(GetCurrentProcess(), STATUS_CONTROL_C_EXIT);
}

}  // namespace earshot::platform
