#pragma once

#include "math/series.h"

namespace earshot::acoustics {

/// The limits of the Doppler ratio: six octaves up or down.
inline constexpr double kMaxDoppler = 64;
inline constexpr double kMinDoppler = 1 / kMaxDoppler;

/// The Doppler shift, as heard frequency over emitted frequency (OpenAL 1.1, 3.5.2), in
/// [kMinDoppler, kMaxDoppler]. `source_speed` and `listener_speed` are components of velocity along
/// the line from the source to the listener, and are positive in that direction.
inline double doppler_ratio(double source_speed, double listener_speed, double speed_of_sound,
                            double doppler_factor) {
  const double received = greater(0.0, speed_of_sound - doppler_factor * listener_speed);
  const double emitted = greater(0.0, speed_of_sound - doppler_factor * source_speed);
  // Dividing by 0 gives infinity, which is then clamped. The test for equality covers 0/0, when
  // source and listener both outrun the sound.
  return received == emitted ? 1 : bounded(received / emitted, kMinDoppler, kMaxDoppler);
}

}  // namespace earshot::acoustics
