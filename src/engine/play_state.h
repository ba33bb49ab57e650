#pragma once

#include <memory>

#include "al/commands.h"

namespace earshot::engine {

/// A source's transport (playing, paused or stopped, and where), together with the playlist of
/// samples that it plays. The playlist is null unless the transport is playing or paused.
struct PlayState {
  al::Transport transport;
  std::shared_ptr<const sound::Playlist> playlist;

  /// Set for a path that is slower than the main path, whose progress the program reads back. By
  /// the time that such a path starts to play a stream, the program may have unqueued the stream's
  /// first buffers, so the first frame is taken from the `play` command and not from the playlist.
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
