#pragma once

#include "player/al_implementation.h"

namespace earshot::player {

/// Knows which AL calls a scene needs at which frames, and makes them when the Player's clock gets
/// there. SceneSequencer works the calls out from sources and events; TakeSequencer repeats the
/// calls of a take, which is a saved OpenAL program.
class Sequencer {
 public:
  virtual ~Sequencer() = default;

  /// The frame of the next call; kNever if none is left.
  [[nodiscard]] virtual Frame next_due() const = 0;

  /// Makes every call that is due at or before `frame`.
  virtual void make_due_calls(Frame frame) = 0;

  /// Whether the Player may work ahead of the render: make calls before their frames, and have
  /// sources observed at frames to come. That needs sources that keep their AL names, and a
  /// context whose clock never stands still.
  [[nodiscard]] virtual bool allows_look_ahead() const = 0;

  /// The AL name of the source at this index in the scene; 0 while the source does not exist.
  [[nodiscard]] virtual al::SourceName name_of(int source) const = 0;

  /// The index in the scene of the source that has this AL name.
  [[nodiscard]] virtual int index_of(al::SourceName name) const = 0;
};

}  // namespace earshot::player
