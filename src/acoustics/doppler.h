#pragma once

#include <algorithm>

namespace earshot::acoustics {

/// Where the Doppler ratio saturates: six octaves either way.
inline constexpr double kMaxDoppler = 64;
inline constexpr double kMinDoppler = 1 / kMaxDoppler;

/// Heard frequency over emitted frequency (OpenAL 1.1, 3.5.2), in [kMinDoppler, kMaxDoppler].
/// Both speeds are along the line from the source to the listener.
inline double doppler_ratio(double source_speed, double listener_speed, double speed_of_sound,
                            double doppler_factor) {
  const double received = std::max(0.0, speed_of_sound - doppler_factor * listener_speed);
  const double emitted = std::max(0.0, speed_of_sound - doppler_factor * source_speed);
  if (received == emitted) return 1;  // also 0/0, when both outrun the sound
  if (emitted == 0) return kMaxDoppler;
  return std::clamp(received / emitted, kMinDoppler, kMaxDoppler);
}

}  // namespace earshot::acoustics
