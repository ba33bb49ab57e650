#pragma once

#include <algorithm>
#include <array>
#include <tuple>
#include <vector>

#include "math/vec3.h"

/// Measured head-related impulse responses, from which binaural rendering designs its filters. Each
/// response is what one ear receives of an impulse from one direction.
namespace earshot::spatial {

/// A response's onset is the time by which this fraction of its energy has passed.
inline constexpr double kOnsetShare = 0.03;
/// How much of a response is used, from the set's earliest onset. Anything later comes from the
/// room in which it was measured, and not from the head.
inline constexpr double kLongestResponseSeconds = 0.05;

/// Binaural rendering takes a source's direction as a vector, which is shorter than 1 for a source
/// inside the head. Such a source is blended with a response that has no direction. A vector whose
/// squared length is at least this counts as having length 1.
inline constexpr double kOutsideHead = 1 - 1e-9;

template <class Samples>
double energy_of(const Samples& samples) {
  double energy = 0;
  for (const double sample : samples) energy += sample * sample;
  return energy;
}

/// The onset of a response, in fractional frames; 0 for silence. Each sample's energy counts as
/// spread evenly from half a frame before it to half a frame after.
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

/// A set of head-related impulse responses (HRIRs), as measured: one for each ear and direction.
struct HrirSet {
  struct Response {
    std::vector<float> samples;
    double delay = 0;  ///< frames before the first sample

    bool operator<(const Response& other) const {
      return std::tie(delay, samples) < std::tie(other.delay, other.samples);
    }
  };

  int rate = 0;
  std::vector<Vec3> directions;  ///< distinct unit vectors, in the listener's frame
  /// For each direction, the left ear's response and then the right's.
  std::vector<std::array<Response, 2>> responses;

  /// The index of the direction nearest to straight ahead.
  [[nodiscard]] int ahead() const { return nearest({0, 0, -1}); }

  /// The index of the measured direction nearest to `direction`.
  [[nodiscard]] int nearest(const Vec3& direction) const;

  /// The gain that normalises the set: with it, the two responses from straight ahead have a total
  /// energy of 1, as a source has in stereo.
  [[nodiscard]] double overall_gain() const;

  /// The earliest and the latest onset among all responses, in frames.
  [[nodiscard]] std::array<double, 2> onsets() const;
};

}  // namespace earshot::spatial
