#pragma once

/// An interruption is a request from outside that the process end: Ctrl-C, a plain `kill`, or the
/// closing of its terminal.
namespace earshot::platform {

/// What to do about an interruption. The functions may run inside a signal handler or on any
/// thread, so they may use only atomics, `write_to_standard_error` and `end_by_interruption`.
struct InterruptionHandlers {
  void (*on_interruption)();  ///< runs at the first interruption
  unsigned grace_seconds;     ///< the time that the process then has to end by itself
  void (*on_overdue)();       ///< runs when that time is up, and once a second from then on
};

/// After this call an interruption runs the handlers, and does not end the process.
void catch_interruptions(const InterruptionHandlers& handlers);

/// Ends the process as the caught interruption would have ended it, so that a shell loop around the
/// process stops too. Returns if none was caught.
void end_by_interruption();

}  // namespace earshot::platform
