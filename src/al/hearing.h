#pragma once

#include "al/surroundings.h"

namespace earshot::al {

/// What the listener hears of one source at one instant.
struct Heard {
  Vec3 position;  ///< where the sound came from, in the listener's frame
  double distance = 0;
  double distance_gain = 1;
  double cone_gain = 1;
  double gain = 1;  ///< the final gain before panning
  double pitch = 1;
  double doppler = 1;
  double delay = 0;  ///< seconds that the sound has travelled
};

/// The same at several instants.
struct HeardSeries {
  Vec3Series position;
  Series<double> distance;
  Series<double> distance_gain;
  Series<double> cone_gain;
  Series<double> gain;
  Series<double> pitch;
  Series<double> doppler;
  Series<double> delay;
  Vec3Series direction;  ///< for the panner: `position` at length 1, or shorter inside the head

  [[nodiscard]] Heard operator[](int i) const {
    return {position[i], distance[i], distance_gain[i], cone_gain[i],
            gain[i],     pitch[i],    doppler[i],       delay[i]};
  }
};

/// The instants [first, end) of a series.
struct Instants {
  int first;
  int end;
};

/// Applies the gain and Doppler rules (OpenAL 1.1, 3.5) to a source that has the position and
/// velocity of `path` and otherwise the values of `source`. It sets all but the delay.
void hear_placed(const Properties& source, const MotionSeries& path, const Poses& listener,
                 const Surroundings& surroundings, Instants instants, HeardSeries& heard);

/// The same for a sound that has no place.
void hear_unplaced(const Properties& source, const Poses& listener, Instants instants,
                   HeardSeries& heard);

}  // namespace earshot::al
