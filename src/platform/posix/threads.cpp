// Keeps signals away from Earshot's threads on POSIX systems, with each thread's signal mask.

#include "platform/threads.h"

#include <pthread.h>

#include <csignal>

namespace earshot::platform {
namespace {

/// Blocks this thread's signals while it lives. A new thread inherits the mask of its creator.
class SignalsBlocked {
 public:
  SignalsBlocked() {
    sigset_t signals;
    sigfillset(&signals);
    // A fault's signal goes to the thread that caused it, and blocking it is undefined.
    for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL}) sigdelset(&signals, fault);
    pthread_sigmask(SIG_BLOCK, &signals, &original_mask_);
  }
  ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &original_mask_, nullptr); }
  SignalsBlocked(const SignalsBlocked&) = delete;
  SignalsBlocked& operator=(const SignalsBlocked&) = delete;

 private:
  sigset_t original_mask_{};
};

}  // namespace

void with_signals_blocked(const std::function<void()>& work) {
  const SignalsBlocked blocked;
  work();
}

/// Sleeps on POSIX systems are precise enough already.
void allow_short_sleeps() {}

}  // namespace earshot::platform
