#pragma once

#include <span>

#include "player/own_al.h"
#include "player/player.h"

namespace earshot::response {

/// What leaves a source, before it meets the room: its sounds with their starts, stops, pitch and
/// fades, in mono at the output's rate. It is played by an engine of its own, so it can run ahead
/// of the render that it is for.
class DrySound {
 public:
  /// The sound comes this many frames late, so that it includes the resampler's ringing before a
  /// start at frame 0.
  static constexpr Frame kLag = 256;

  /// `alone` is a scene with one source. The source's gain is applied only if `with_gain`.
  DrySound(const scene::Scene& alone, bool with_gain, const mixer::Execution& execution);

  /// The next frame to be played.
  [[nodiscard]] Frame clock() const { return player_.clock(); }

  /// The frame of the next start, stop or other change; kNever if none is left.
  [[nodiscard]] Frame next_due() const { return player_.next_due(); }

  /// Plays the next frames into `block`, and returns it. If nothing can sound in those frames, it
  /// returns an empty span instead.
  std::span<const float> play(std::span<float> block);
  void skip_to(Frame frame) { player_.render(frame - clock(), nullptr); }

  /// Whether the source is sure to be silent from now until `frame`.
  bool is_idle_until(Frame frame);

 private:
  scene::Scene scene_;
  player::OwnAl openal_;
  player::Player player_;
};

}  // namespace earshot::response
