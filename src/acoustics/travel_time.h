#pragma once

#include <algorithm>
#include <cmath>

#include "math/vec3.h"

namespace earshot::acoustics {

/// Sound from further away than this many seconds arrives after this many seconds.
inline constexpr double kMaxTravelSeconds = 300;

/// Seconds that sound takes over `distance` (AL_AAX_distance_delay_model, 3.5.3).
inline double travel_time(double distance, double speed_of_sound) {
  return std::min(distance / speed_of_sound, kMaxTravelSeconds);
}

struct Travel {
  double seconds;
  Motion separation;  ///< what `separation(seconds)` gives
};

/// Solves `seconds = |separation(seconds)| / speed_of_sound` when one end of the sound's way is
/// known and the other moves. `separation(seconds)` gives the vector between the two ends for a
/// travel time, with its derivative by that time.
///
/// Newton's method from `guess`, inside a bracket that always holds a root. Below the speed of
/// sound there is only one. Above it, this finds one whose sound is not heard backwards.
template <class Separation>
Travel solve_travel(const Separation& separation, double speed_of_sound, double guess) {
  constexpr double kCloseEnough = 2e-8;  // seconds; the last Newton step squares this error
  constexpr int kMaxSteps = 64;
  double low = 0;
  double high = kMaxTravelSeconds;
  Travel travel{std::clamp(guess, low, high), {}};
  for (int step = 0; step < kMaxSteps; ++step) {
    travel.separation = separation(travel.seconds);
    const auto& [offset, rate] = travel.separation;
    const double distance = length(offset);
    const double needed = travel_time(distance, speed_of_sound);
    const bool varies = distance > 0 && needed < kMaxTravelSeconds;
    const double slope = varies ? 1 - dot(offset, rate) / (distance * speed_of_sound) : 1;
    const double correction = (needed - travel.seconds) / slope;
    if (slope > 0 && std::abs(correction) < kCloseEnough) {
      travel.separation.value = offset + rate * correction;
      travel.seconds = slope == 1 ? needed : std::max(0.0, travel.seconds + correction);
      break;
    }
    (needed > travel.seconds ? low : high) = travel.seconds;
    const double next = travel.seconds + correction;
    travel.seconds = slope > 0 && next >= low && next <= high ? next : (low + high) / 2;
  }
  return travel;
}

}  // namespace earshot::acoustics
