#pragma once

#include <string>

#include "errors/cancellation.h"
#include "errors/errors.h"

/// How a command stops tidily when it is interrupted by Ctrl-C, `kill`, or the closing of its
/// terminal. The interruption requests a Cancellation, the work throws Cancelled, and `main` prints
/// a message and then lets the interruption end the process.
namespace earshot::cli {

/// A cancellation whose message says what became of the user's files.
struct Interrupted : Cancelled {
  Interrupted() : Cancelled("interrupted; no earlier file was changed") {}

  /// For work that has changed some files: `done` says which.
  explicit Interrupted(const std::string& done) : Cancelled("interrupted; " + done) {}
};

/// After this call an interruption only requests `interruption()`, so that the command can tidy up.
/// If the process still runs two seconds later, as when it waits on a full pipe, it is ended by
/// force. The forced end is put off, by up to a minute, while a group of output files is being put
/// in place or removed.
void defer_interruptions();

/// As `defer_interruptions`, for a command that replaces files scene by scene. If the process has
/// to be ended, its last message says that finished scenes have their new files.
void defer_interruptions_of_batch();

/// The Cancellation that an interruption requests. Commands pass it to their renders.
const Cancellation& interruption();

inline bool is_interrupted() { return interruption().is_requested(); }

/// What to tell the user about a cancellation. An Interrupted has its own message. A render knows
/// nothing of files and throws a plain Cancelled, for which this returns the default message of
/// Interrupted.
std::string interruption_message(const Cancelled& cancelled);

}  // namespace earshot::cli
