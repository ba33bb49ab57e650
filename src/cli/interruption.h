#pragma once

#include <stdexcept>
#include <string>

namespace earshot::cli {

struct Interrupted : std::runtime_error {
  Interrupted() : std::runtime_error("interrupted; no earlier file was changed") {}

  /// For work that has changed some files: `done` says which.
  explicit Interrupted(const std::string& done) : std::runtime_error("interrupted; " + done) {}
};

/// From now on SIGINT, SIGTERM and SIGHUP only take note, so that the program can tidy up. If it
/// has not ended two seconds later, as when it waits on a full pipe, the signal takes its course,
/// though not while a group of outputs is being put in place or cleared away.
void defer_interruptions();

/// The same for work that changes files scene by scene, which the last message then says.
void defer_interruptions_of_batch();

bool is_interrupted();
void throw_if_interrupted();

/// Dies of the signal that was noted, if any, so that a shell loop around us stops too.
void end_by_noted_signal();

}  // namespace earshot::cli
