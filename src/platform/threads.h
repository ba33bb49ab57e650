#pragma once

#include <functional>
#include <thread>
#include <utility>

/// Threads that Earshot starts inside a user's program must not run that program's signal handlers.
/// A handler may close the sound device, which waits for those threads, so a thread that ran the
/// handler would wait for itself.
namespace earshot::platform {

/// Runs `work` on this thread with signals blocked, except those of the thread's own faults, such
/// as SIGSEGV. Any thread that `work` starts, also inside a library, keeps them blocked for good.
void with_signals_blocked(const std::function<void()>& work);

/// Makes a sleep of a millisecond last about that long, for the rest of the process's life. Windows
/// otherwise rounds it up to 16 ms, which is half of a sound device's buffer.
void allow_short_sleeps();

/// Starts a std::thread that runs none of the program's signal handlers.
template <class... Arguments>
std::thread thread_without_signals(Arguments&&... arguments) {
  std::thread thread;
  with_signals_blocked([&] { thread = std::thread(std::forward<Arguments>(arguments)...); });
  return thread;
}

}  // namespace earshot::platform
