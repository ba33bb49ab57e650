#pragma once

#include "propagation/geometry.h"
#include "propagation/observation.h"
#include "propagation/surroundings.h"

namespace earshot::propagation {

/// How a source's sound gets to the listener.
enum class Travel { unplaced, instant, delayed };

/// What is heard at several instants.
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

/// A source as one path has it.
struct Origin {
  const al::Properties& source;  ///< all but the position and velocity
  const MotionSeries& path;      ///< those two, mirrored already
  const Geometry& geometry;
  Travel travel;
};

/// Applies the gain and Doppler rules (OpenAL 1.1, 3.5). It sets all but the delay.
void hear(const Origin& origin, const Poses& listener, const Surroundings& surroundings,
          Instants instants, HeardSeries& heard);

}  // namespace earshot::propagation
