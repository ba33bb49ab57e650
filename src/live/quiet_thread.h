#pragma once

#include <csignal>
#include <thread>
#include <utility>

namespace earshot::live {

/// While it lives, a thread that this one starts runs no signal handler of the program, but for its
/// own faults. A handler may close the device, which waits for that thread.
class SignalsBlocked {
 public:
  SignalsBlocked() {
    sigset_t signals;
    sigfillset(&signals);
    for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL}) sigdelset(&signals, fault);
    pthread_sigmask(SIG_BLOCK, &signals, &before_);
  }
  ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }
  SignalsBlocked(const SignalsBlocked&) = delete;
  SignalsBlocked& operator=(const SignalsBlocked&) = delete;

 private:
  sigset_t before_{};
};

/// Starts a thread under SignalsBlocked.
template <class... Arguments>
std::thread quiet_thread(Arguments&&... arguments) {
  const SignalsBlocked inherited;
  return std::thread(std::forward<Arguments>(arguments)...);
}

}  // namespace earshot::live
