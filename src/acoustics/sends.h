#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "math/portable.h"

/// Formulas of two OpenAL extensions: how distance affects air absorption and a source's sends to a
/// reverb (ALC_EXT_EFX), and how a source's size spreads it out (AL_EXT_SOURCE_RADIUS).
namespace earshot::acoustics {

/// EFX's air absorption: the gain at 5 kHz over one metre, which is -0.05 dB.
inline constexpr double kAirGainHf = 0.99426;

/// The distance, in metres, that EFX uses for air absorption and for a reverb's decay.
inline double meters_beyond_reference(double distance, double reference_distance,
                                      double rolloff_factor, double meters_per_unit) {
  return std::max(0.0, distance - reference_distance) * rolloff_factor * meters_per_unit;
}

/// The gain of high frequencies after `meters` of air. `factor` is AL_AIR_ABSORPTION_FACTOR.
inline double air_gain_hf(double gain_per_meter, double meters, double factor) {
  return meters * factor > 0 ? portable::pow(gain_per_meter, meters * factor) : 1;
}

/// The gain of a distant source's send to a reverb. Reverberation falls by 60 dB in
/// `decay_seconds`, and has already been falling while the sound covers `meters`. The gain falls in
/// that way from 1 towards `direct_gain`, the gain of the direct path. If `direct_gain` is above 1,
/// the gain stays at 1.
inline double room_decay_gain(double meters, double decay_seconds, double direct_gain) {
  constexpr double kSpeedOfSound = 343.3;
  const double floor = std::min(direct_gain, 1.0);
  return floor + (1 - floor) * portable::exp(-3 * std::numbers::ln10 * meters /
                                             (decay_seconds * kSpeedOfSound));
}

/// How point-like a spherical source is: the length of the mean unit vector from the listener to
/// the sphere. It is 1 far away and 1/2 on the surface. Inside, it falls linearly to 0 at the
/// centre.
inline double sharpness(double distance, double radius) {
  if (distance <= radius) return distance / radius / 2;
  const double sine = radius / distance;
  return (1 + std::sqrt(1 - sine * sine)) / 2;
}

}  // namespace earshot::acoustics
