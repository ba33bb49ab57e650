#pragma once

#include "al/surroundings.h"

namespace earshot::al {

/// What the listener hears of one source at one instant.
struct Heard {
  Vec3 position;  ///< where the sound came from, in the listener's frame
  double distance = 0;
  Vec3 direction;  ///< for the panner: `position` at length 1, or shorter inside the head
  double distance_gain = 1;
  double cone_gain = 1;
  double gain = 1;  ///< the final gain before panning
  double pitch = 1;
  double doppler = 1;
  double delay = 0;  ///< seconds that the sound has travelled
};

/// Applies the gain and Doppler rules (OpenAL 1.1, 3.5) to a source with the given values.
Heard hear_placed(const Properties& source, const Pose& listener, const Surroundings& surroundings);

/// The same for a sound with several channels, which has no place.
Heard hear_unplaced(const Properties& source, const Pose& listener);

}  // namespace earshot::al
