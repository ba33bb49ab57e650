// Windows has no fork, but an exiting process is in the same state as a forked child: Windows ends
// all threads but one, and only then runs the destructors of DLLs, which may call Earshot.

#include "platform/fork.h"

#include <mutex>
#include <ranges>
#include <utility>
#include <vector>

#include "platform/windows/system_calls.h"

namespace earshot::platform {
namespace {

struct HandlerList {
  std::mutex mutex;
  std::vector<ForkHandlers> handlers;
};

/// Never destroyed, as it serves while the process exits.
HandlerList& handler_list() {
  static auto* const list = new HandlerList;
  return *list;
}

}  // namespace

void on_fork(const ForkHandlers& handlers) {
  const std::lock_guard lock(handler_list().mutex);
  handler_list().handlers.push_back(handlers);
}

/// 1 once the exiting process has lost its other threads, and 0 until then.
int fork_depth() {
  static const auto is_exiting = function_in<BOOLEAN NTAPI()>(L"ntdll", "RtlDllShutdownInProgress");
  return is_exiting != nullptr && is_exiting() != 0 ? 1 : 0;
}

void notice_lost_threads() {
  if (fork_depth() == 0) return;
  // The list is read without its mutex, which an ended thread may have held. As in a POSIX fork,
  // the `before` handlers run in the reverse of the order in which they were added.
  const std::vector<ForkHandlers> due = std::exchange(handler_list().handlers, {});
  for (const ForkHandlers& handlers : std::views::reverse(due)) {
    if (handlers.before != nullptr) handlers.before();
  }
  for (const ForkHandlers& handlers : due) {
    if (handlers.in_child != nullptr) handlers.in_child();
  }
}

}  // namespace earshot::platform
