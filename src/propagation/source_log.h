#pragma once

#include "al/commands.h"
#include "math/backlog.h"
#include "mixer/voice.h"

namespace earshot::propagation {

struct SentChange {
  Frame frame;
  al::Attribute attribute;
  al::Setting setting;
};

struct SentCommand {
  Frame frame;
  al::ControlSource control;
  Vec3 origin{};  ///< where the source was; known once the commands of its frame are all in
  bool relative = false;
};

/// The attributes that choose how a source is rendered. They do not travel.
struct VoiceOptions {
  enum class Spatialize { never, always, if_mono };

  sound::Interpolation interpolation = sound::Interpolation::sinc;
  Spatialize spatialize = Spatialize::if_mono;
  bool direct_channels = false;
  bool delayed = false;

  [[nodiscard]] mixer::VoiceMode mode_for(const sound::Playlist& playlist) const {
    const bool mono = playlist.channels().count == 1;
    if (direct_channels && !mono) return {interpolation, mixer::Routing::direct};
    const bool placed = spatialize == Spatialize::if_mono ? mono : spatialize == Spatialize::always;
    return {interpolation, placed ? mixer::Routing::placed : mixer::Routing::folded};
  }
  [[nodiscard]] bool places(const sound::Playlist& playlist) const {
    return mode_for(playlist).routing == mixer::Routing::placed;
  }
};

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
