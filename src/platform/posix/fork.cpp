// Fork handlers and the count of forks on POSIX systems, with pthread_atfork.

#include "platform/fork.h"

#include <pthread.h>

namespace earshot::platform {
namespace {

/// Written only in a new child, which has one thread.
int forks_since_loading = 0;

/// The count must rise before any other `in_child` handler runs, and a child runs its handlers in
/// the order in which they were added. Priority 101 is the earliest that is not reserved, so this
/// function adds its handler before other static initialisers add theirs.
[[gnu::constructor(101)]] void count_forks() {
  on_fork({.in_child = [] { ++forks_since_loading; }});
}

}  // namespace

void on_fork(const ForkHandlers& handlers) {
  pthread_atfork(handlers.before, handlers.in_parent, handlers.in_child);
}

int fork_depth() { return forks_since_loading; }

/// Only Windows ends a process's threads without notice, so there is nothing to do.
void notice_lost_threads() {}

}  // namespace earshot::platform
