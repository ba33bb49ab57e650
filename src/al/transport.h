#pragma once

#include <optional>

#include "al/tokens.h"
#include "sound/position.h"

namespace earshot::al {

/// A command that acts on playback at an exact frame. With distance delay it travels first.
struct TransportCommand {
  enum class Kind { play, play_nothing, pause, stop, rewind, seek, loop };

  Kind kind = Kind::stop;
  bool looping = false;      ///< for `loop`
  bool was_playing = false;  ///< for `pause`: what the program saw when it gave the command
  Frame offset = 0;          ///< a frame of the playlist: for `seek`, or its first for `play`
};

/// The execution states of a source and the transitions between them (OpenAL 1.1, 4.3.6).
struct Transport {
  /// What a command does to the sound.
  enum class Effect {
    none,
    silence,  ///< any sound ends
    start,    ///< any sound ends, and the playlist starts from its beginning
    join,     ///< any sound ends, and the playlist goes on from `position`
  };

  SourceState state = SourceState::initial;
  bool looping = false;
  bool ran_dry = false;              ///< whether it stopped by itself, at `position`
  sound::Position position;          ///< while active
  Frame first = 0;                   ///< where the playlist began when `position` was last set
  std::optional<Frame> next_offset;  ///< a seek that waits for the next `play`

  [[nodiscard]] bool is_active() const {
    return state == SourceState::playing || state == SourceState::paused;
  }

  /// `begin` is the playlist's first frame.
  Effect apply(const TransportCommand& command, Frame begin);

  /// Stops at the end of the sound. A pause that was already on its way still takes hold.
  void run_dry(const sound::Position& end);

 private:
  void halt(SourceState next);
  void pause(bool was_playing, Frame begin);
  Effect resume(Frame begin);
  Effect move_to(Frame offset, Frame begin);
};

}  // namespace earshot::al
