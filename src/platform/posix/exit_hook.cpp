// The exit hook on POSIX systems, which is run by a destructor function of the library.

#include "platform/exit_hook.h"

#include <atomic>

namespace earshot::platform {
namespace {

std::atomic<void (*)()> exit_hook = nullptr;

/// The dynamic loader runs a library's destructor functions after the program's exit handlers.
[[gnu::destructor]] void run_exit_hook() {
  if (const auto hook = exit_hook.load()) hook();
}

}  // namespace

void set_exit_hook(void (*hook)()) { exit_hook = hook; }

}  // namespace earshot::platform
