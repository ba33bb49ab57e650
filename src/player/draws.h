#pragma once

#include <cstdint>

#include "math/random.h"
#include "scene/source.h"

namespace earshot::player {

/// What chance decides about one play of a source. A clip is the sound, or queue of sounds, to
/// play.
struct Draw {
  const scene::Clip* clip = nullptr;
  double pitch = 1;  ///< a factor on the source's pitch
  double gain = 1;   ///< a factor on the source's gain
};

/// Makes a source's draws, play after play. The random numbers of a play depend only on the
/// source's name, its seed and the play's number. So no other source affects them, and adding a
/// range of gains leaves the sounds and the pitches as they were. Users' stored renders depend on
/// every detail of the drawing, so none may change.
class Draws {
 public:
  explicit Draws(const scene::Source& source);

  /// The next play's draw. Its clip is one of `clips`, and differs from the last play's unless
  /// there is no other. The clips must outlive this object.
  Draw next(const scene::Clips& clips);

 private:
  scene::Variation variation_;
  Random stream_;
  std::uint64_t plays_ = 0;
  const scene::Clip* last_clip_ = nullptr;
};

}  // namespace earshot::player
