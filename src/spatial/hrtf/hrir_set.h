#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "math/vec3.h"

namespace earshot::spatial {

/// A response begins where this share of its energy has passed.
inline constexpr double kOnsetShare = 0.03;
/// What is played, from the set's earliest onset. Anything later is a room.
inline constexpr double kLongestResponseSeconds = 0.05;

/// The least square of a direction's length that counts as 1.
inline constexpr double kOutsideHead = 1 - 1e-9;

template <class Samples>
double energy_of(const Samples& samples) {
  double energy = 0;
  for (const double sample : samples) energy += sample * sample;
  return energy;
}

/// In fractional frames; 0 for silence.
template <class Samples>
double energy_onset(const Samples& samples) {
  double missing = kOnsetShare * energy_of(samples);
  for (std::size_t i = 0; i < samples.size() && missing > 0; ++i) {
    const double energy = double{samples[i]} * samples[i];
    if (energy >= missing) return static_cast<double>(i) + missing / energy - 0.5;
    missing -= energy;
  }
  return 0;
}

/// Head-related impulse responses, as they were measured.
struct HrirSet {
  struct Response {
    std::vector<float> samples;
    double delay = 0;  ///< frames before the first sample
  };

  int rate = 0;
  std::vector<Vec3> directions;  ///< distinct, of length 1
  std::vector<std::array<Response, 2>>
      responses;  ///< of the left and right ear, for each direction

  /// The index of the direction nearest to straight ahead.
  [[nodiscard]] int ahead() const { return nearest({0, 0, -1}); }

  /// The index of the direction nearest to another.
  [[nodiscard]] int nearest(const Vec3& direction) const;

  /// Scales the responses from straight ahead to the energy that stereo gives a source.
  [[nodiscard]] double overall_gain() const;

  /// The earliest and the latest of any response, in frames.
  [[nodiscard]] std::array<double, 2> onsets() const;
};

}  // namespace earshot::spatial
