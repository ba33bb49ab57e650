#pragma once

#include <functional>

#include "al/tokens.h"
#include "math/frame.h"
#include "math/vec3.h"

namespace earshot::propagation {

/// What the listener hears of one source at one instant.
struct Heard {
  Vec3 position;  ///< where the sound came from, in the listener's coordinates
  double distance = 0;
  double distance_gain = 1;
  double cone_gain = 1;
  double gain = 1;  ///< the final gain before panning
  double pitch = 1;
  double doppler = 1;  ///< the Doppler shift, as a ratio of frequencies
  double delay = 0;    ///< seconds that the sound has travelled
};

/// What was heard of a source at a frame. It is one row of a trace, the table in which a user can
/// follow each source over time.
struct Observation {
  al::SourceName source;
  Heard heard;
  Frame frame = 0;
};

using Observer = std::function<void(const Observation&)>;

}  // namespace earshot::propagation
