#pragma once

#include <memory>
#include <optional>

#include "al/tokens.h"
#include "sound/playlist.h"
#include "sound/position.h"

namespace earshot::al {

/// A command that acts on playback at an exact frame. With distance delay it travels first.
struct Cue {
  enum class Kind { play, pause, stop, rewind, seek, loop };

  Kind kind;
  std::shared_ptr<const sound::Playlist> playlist;  ///< for `play`
  Frame offset = 0;                                 ///< for `seek`: a frame of the playlist
  bool looping = false;                             ///< for `loop`
};

/// The execution states of a source and the transitions between them (OpenAL 1.1, 4.3.6).
struct Transport {
  /// What a cue does to the sound.
  enum class Effect {
    none,
    silence,  ///< any sound ends
    start,    ///< any sound ends, and the playlist starts from its beginning
    join,     ///< any sound ends, and the playlist goes on from `position`
  };

  SourceState state = SourceState::initial;
  bool looping = false;
  std::shared_ptr<const sound::Playlist> playlist;  ///< while active
  sound::Position position;                         ///< while active
  std::optional<Frame> next_offset;                 ///< a seek that waits for the next `play`

  [[nodiscard]] bool is_active() const {
    return state == SourceState::playing || state == SourceState::paused;
  }

  Effect apply(const Cue& cue);

  /// Leaves the active states, by a command or at the end of the sound.
  void halt(SourceState next);

 private:
  Effect play(const Cue& cue);
  Effect move_to(Frame offset);
};

}  // namespace earshot::al
