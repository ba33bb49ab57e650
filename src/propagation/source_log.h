// With distance delay, what a program does to a source is heard only after the sound's travel time.
// These types hold it while it travels.

#pragma once

#include "al/commands.h"
#include "containers/backlog.h"

namespace earshot::propagation {

/// A change of one of a source's attributes, and the frame at which it was made.
struct SentChange {
  Frame frame;
  al::Attribute attribute;
  al::Setting setting;
};

/// A transport command (play, stop, seek and so on), and when and where it left the source.
struct SentCommand {
  Frame frame;
  al::ControlSource control;
  Frame wait = 0;  ///< for `play`: the frames from the command's arrival to the start of the sound
  Vec3 origin{};   ///< the source's position; known once all commands of `frame` have been sent
  bool relative = false;  ///< whether `origin` is in the listener's own coordinates
};

/// What has been sent to one source and has not yet reached the listener by every path. Each Path
/// reads the log at its own pace, since each has its own travel time.
struct SourceLog {
  explicit SourceLog(std::pmr::memory_resource* memory) : changes(memory), commands(memory) {}

  Backlog<SentChange> changes;
  Backlog<SentCommand> commands;
};

}  // namespace earshot::propagation
