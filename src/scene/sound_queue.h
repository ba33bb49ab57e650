#pragma once

#include <deque>
#include <optional>

#include "math/frame.h"

/// Tells which of a scene's sounds lies where in a source's queue of buffers.
namespace earshot::scene {

/// In place of an index into Scene::sounds.
inline constexpr int kNoSound = -1;

/// Some frames in a row that belong to one sound. A stream's buffer of pure silence has kNoSound,
/// because a take stores equal buffers once, even if they come from different sounds.
struct SoundSpan {
  Frame frames = 0;
  int sound = kNoSound;
};

/// Silence counts as the sound before it, or at the front of the queue, as the sound after it.
class SoundQueue {
 public:
  void append(SoundSpan span);
  void remove_front(Frame frames);

  /// The sound at a frame of the queue, or the last sound for a frame past its end. kNoSound if the
  /// queue holds only silence, or nothing.
  [[nodiscard]] int sound_at(Frame offset) const;
  /// The sound that a source has just played, if it is now at `offset`. An empty offset means that
  /// the source has reached the end.
  [[nodiscard]] int sound_before(std::optional<Frame> offset) const {
    return offset ? sound_at(*offset - 1) : last_sound();
  }
  [[nodiscard]] int last_sound() const { return spans_.empty() ? kNoSound : spans_.back().sound; }
  [[nodiscard]] bool has_several_sounds() const { return spans_.size() > 1; }
  [[nodiscard]] const std::deque<SoundSpan>& spans() const { return spans_; }

 private:
  std::deque<SoundSpan> spans_;  ///< neighbours have different sounds
};

}  // namespace earshot::scene
