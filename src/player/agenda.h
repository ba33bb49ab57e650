#pragma once

#include <vector>

#include "scene/scene.h"

namespace earshot::player {

/// One thing that a scene does at a frame: a source's `start` or `stop`, or an event.
struct Cue {
  enum class Kind { start, stop, event };

  Frame frame;
  Kind kind;
  int index;  ///< of the source or of the event, in the scene
};

/// All the cues of a scene, in the order in which they act. At one frame, a source's `start` comes
/// before its `stop`, and events follow in the order of the file.
std::vector<Cue> agenda_of(const scene::Scene& scene);

}  // namespace earshot::player
