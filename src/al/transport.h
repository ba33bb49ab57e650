#pragma once

#include <optional>

#include "al/tokens.h"
#include "sound/position.h"

namespace earshot::al {

/// A command that acts on playback at an exact frame. With distance delay, it is heard only after
/// the sound's travel time. `play_nothing` is a play of an empty queue, which stops the source.
struct TransportCommand {
  enum class Kind { play, play_nothing, pause, stop, rewind, seek, loop };

  Kind kind = Kind::stop;
  bool looping = false;      ///< for `loop`
  bool was_playing = false;  ///< for `pause`: whether the program saw the source as playing
  Frame offset = 0;  ///< the playlist's frame to `seek` to; for `play`, the playlist's first frame
};

/// A source's transport, as on a tape machine: whether it is initial, playing, paused or stopped,
/// where it is in its playlist, and how commands change that (OpenAL 1.1, 4.3.6). A playlist is a
/// source's queued buffers, joined into one run of frames. The OpenAL state machine runs one
/// Transport for each source, and the renderer runs another for each path from that source to the
/// listener.
struct Transport {
  /// What a command does to the sound.
  enum class Outcome {
    none,
    silence,  ///< any sound ends
    start,    ///< any sound ends, and the playlist starts from its beginning
    join,     ///< any sound ends, and the playlist goes on from `position`
  };

  SourceState state = SourceState::initial;
  bool looping = false;
  bool ran_dry = false;              ///< whether the sound played to its end, at `position`
  sound::Position position;          ///< valid while playing or paused
  Frame first = 0;                   ///< where the playlist began when `position` was last set
  std::optional<Frame> next_offset;  ///< a seek that waits for the next `play`

  [[nodiscard]] bool is_active() const {
    return state == SourceState::playing || state == SourceState::paused;
  }

  /// Carries out a command. `begin` is the playlist's first frame, which moves on as a stream's
  /// buffers are unqueued.
  Outcome apply(const TransportCommand& command, Frame begin);

  /// Stops because the sound has ended at `end`. A `pause` can arrive after this, though the
  /// program gave it while it still saw the source as playing. Such a pause still takes effect: the
  /// transport goes from stopped to paused, at `end`.
  void run_dry(const sound::Position& end);

 private:
  void halt(SourceState next);
  void pause(bool was_playing, Frame begin);
  Outcome resume(Frame begin);
  Outcome move_to(Frame offset, Frame begin);
};

}  // namespace earshot::al
