#pragma once

#include <algorithm>
#include <cmath>

#include "al/commands.h"
#include "containers/backlog.h"
#include "propagation/voice_options.h"

namespace earshot::propagation {

struct SentChange {
  Frame frame;
  al::Attribute attribute;
  al::Setting setting;
};

struct SentCommand {
  Frame frame;
  al::ControlSource control;
  Frame wait = 0;  ///< for `play`: from its arrival to the start of the sound
  Vec3 origin{};   ///< where the source was; known once the commands of its frame are all in
  bool relative = false;
};

/// A wait in frames of a rate that is `stretch` times as high.
inline Frame stretched(Frame wait, double stretch) {
  return static_cast<Frame>(
      std::min(std::ceil(static_cast<double>(wait) * stretch), static_cast<double>(kNever) / 2));
}

/// What has been sent to one source, and has not reached the listener by every path. Each path
/// reads it at its own pace.
struct SourceLog {
  explicit SourceLog(std::pmr::memory_resource* memory) : changes(memory), commands(memory) {}

  Backlog<SentChange> changes;
  Backlog<SentCommand> commands;
  VoiceOptions options;
};

/// A transport, with the playlist that it has while it is active.
struct PlayState {
  al::Transport transport;
  std::shared_ptr<const sound::Playlist> playlist;

  /// For a path that is slower than the one that the program follows: by the time that it starts, a
  /// stream's first buffers may have left the queue.
  bool is_behind = false;

  al::Transport::Effect apply(const al::ControlSource& control) {
    const bool plays = control.command.kind == al::TransportCommand::Kind::play;
    if (plays || !playlist) playlist = control.playlist;
    const Frame begin = plays && is_behind ? control.command.offset
                        : playlist         ? playlist->begin()
                                           : 0;
    const auto effect = transport.apply(control.command, begin);
    if (!transport.is_active()) playlist.reset();
    return effect;
  }
};

}  // namespace earshot::propagation
