#pragma once

#include <optional>
#include <span>

#include "player/al_implementation.h"

namespace earshot::player {

/// Knows which AL calls a scene needs at which frames, and makes them when the Player's clock gets
/// there. SceneSequencer works the calls out from sources and events; TakeSequencer repeats the
/// calls of a take, which is a recording of an OpenAL program's calls.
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

  /// Whether the calls at this frame read the states of sources. They cannot then be made ahead.
  [[nodiscard]] virtual bool reads_states_at(Frame /*frame*/) const { return false; }

  /// The AL sources of the source at this index in the scene: one, or several with consecutive
  /// names if its plays overlap. A name is 0 while a take's source does not exist.
  [[nodiscard]] virtual std::span<const al::SourceName> names_of(int source) const = 0;

  /// Of those AL sources, the one that has the latest play.
  [[nodiscard]] virtual al::SourceName name_of(int source) const = 0;

  /// The index in the scene of the source that has this AL name.
  [[nodiscard]] virtual int index_of(al::SourceName name) const = 0;

  /// The index in the scene's `sounds` of what left an AL source at the frame `emission`; kNoSound
  /// if the source has played nothing. In a queue of several sounds, `playlist_frame` picks one.
  /// It counts from the queue's beginning, unqueued frames included. If it is empty, the
  /// implementation is asked what was heard in the last frame rendered.
  [[nodiscard]] virtual int sound_at(al::SourceName name, Frame emission,
                                     std::optional<Frame> playlist_frame) const = 0;

  /// Whether `sound_at` may have to look into a queue of several sounds.
  [[nodiscard]] virtual bool queues_several_sounds() const = 0;
};

}  // namespace earshot::player
