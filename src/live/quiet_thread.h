#pragma once

#include <csignal>
#include <thread>
#include <utility>

namespace earshot::live {

/// Starts a thread on which no signal handler of the program runs, but for its own faults. A
/// handler may close the device, which waits for that thread.
template <class... Arguments>
std::thread quiet_thread(Arguments&&... arguments) {
  struct Blocked {
    Blocked() {
      sigset_t signals;
      sigfillset(&signals);
      for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL}) sigdelset(&signals, fault);
      pthread_sigmask(SIG_BLOCK, &signals, &before);
    }
    ~Blocked() { pthread_sigmask(SIG_SETMASK, &before, nullptr); }
    sigset_t before{};
  };
  const Blocked inherited;
  return std::thread(std::forward<Arguments>(arguments)...);
}

}  // namespace earshot::live
