#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "math/portable.h"

/// What distance and size do to a source in ALC_EXT_EFX and AL_EXT_SOURCE_RADIUS.
namespace earshot::acoustics {

/// The gain at 5 kHz over a metre of air: -0.05 dB.
inline constexpr double kAirGainHf = 0.99426;

/// The metres over which air absorbs and a reverb decays.
inline double meters_beyond_reference(double distance, double reference_distance,
                                      double rolloff_factor, double meters_per_unit) {
  return std::max(0.0, distance - reference_distance) * rolloff_factor * meters_per_unit;
}

inline double air_gain_hf(double gain_a_meter, double meters, double factor) {
  return meters * factor > 0 ? portable::pow(gain_a_meter, meters * factor) : 1;
}

/// A room falls by 60 dB in its decay time, also while a distant source's sound is on its way. Its
/// share is never less than the direct sound's.
inline double room_decay_gain(double meters, double decay_seconds, double direct_gain) {
  constexpr double kMetersASecond = 343.3;
  const double floor = std::min(direct_gain, 1.0);
  return floor + (1 - floor) * portable::exp(-3 * std::numbers::ln10 * meters /
                                             (decay_seconds * kMetersASecond));
}

/// The length of the mean direction to a sphere; from inside, it falls on to 0 at the centre.
inline double sharpness(double distance, double radius) {
  if (distance <= radius) return distance / radius / 2;
  const double sine = radius / distance;
  return (1 + std::sqrt(1 - sine * sine)) / 2;
}

}  // namespace earshot::acoustics
