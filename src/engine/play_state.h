#pragma once

#include <memory>

#include "al/commands.h"

namespace earshot::engine {

/// A source's transport, together with the playlist of samples that it plays. The transport is the
/// state of play and the position. The playlist is null unless the transport is playing or paused.
struct PlayState {
  al::Transport transport;
  std::shared_ptr<const sound::Playlist> playlist;

  /// Whether this state belongs to a path, such as a reflection, that is slower than the direct
  /// sound. The program sees only the direct sound's progress, so it may unqueue a stream's first
  /// buffers before the slower path starts. That path therefore takes its first frame from the
  /// `play` command, and not from the playlist.
  bool is_behind = false;

  /// Carries out a command, and returns what it does to the sound.
  al::Transport::Outcome apply(const al::ControlSource& control) {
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

}  // namespace earshot::engine
