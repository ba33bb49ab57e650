#pragma once

#include "math/series.h"

namespace earshot::acoustics {

/// Where the Doppler ratio saturates: six octaves either way.
inline constexpr double kMaxDoppler = 64;
inline constexpr double kMinDoppler = 1 / kMaxDoppler;

/// Heard frequency over emitted frequency (OpenAL 1.1, 3.5.2), in [kMinDoppler, kMaxDoppler].
/// Both speeds are along the line from the source to the listener.
inline double doppler_ratio(double source_speed, double listener_speed, double speed_of_sound,
                            double doppler_factor) {
  const double received = greater(0.0, speed_of_sound - doppler_factor * listener_speed);
  const double emitted = greater(0.0, speed_of_sound - doppler_factor * source_speed);
  // A division by 0 gives infinity, which the bound takes. 0/0 is when both outrun the sound.
  return received == emitted ? 1 : bounded(received / emitted, kMinDoppler, kMaxDoppler);
}

}  // namespace earshot::acoustics
