#pragma once

#include <limits>
#include <span>

#include "acoustics/distance_curve.h"

namespace earshot::acoustics {

enum class DistanceLaw { none, inverse, linear, exponent };

struct DistanceModel {
  DistanceLaw law = DistanceLaw::inverse;
  bool clamped = true;

  friend constexpr bool operator==(const DistanceModel&, const DistanceModel&) = default;
};

/// A source's distance attributes; none is negative.
struct Rolloff {
  double reference_distance;
  double max_distance;
  double factor;

  friend constexpr bool operator==(const Rolloff&, const Rolloff&) = default;
};

/// The gain at each distance (OpenAL 1.1, 3.4): finite, not negative, and 1 where the formula has
/// no value.
void distance_gains(DistanceModel model, Rolloff rolloff, std::span<const double> distances,
                    double* gains);

inline double distance_gain(DistanceModel model, double distance, const Rolloff& rolloff) {
  double gain = 1;
  distance_gains(model, rolloff, {&distance, 1}, &gain);
  return gain;
}

/// All that makes a gain of a distance.
struct Attenuation {
  DistanceModel model;
  Rolloff rolloff{1, std::numeric_limits<double>::max(), 1};
  const DistanceCurve* curve = nullptr;  ///< in place of the other two

  [[nodiscard]] double gain_at(double distance) const {
    return curve != nullptr ? curve->gain_at(distance) : distance_gain(model, distance, rolloff);
  }

  /// One of all those whose gains are proportional beyond a distance.
  [[nodiscard]] Attenuation shape_beyond(double distance) const;

  friend bool operator==(const Attenuation& a, const Attenuation& b) {
    if (a.curve != nullptr && b.curve != nullptr) return a.curve == b.curve || *a.curve == *b.curve;
    return a.curve == b.curve && a.model == b.model && a.rolloff == b.rolloff;
  }
};

}  // namespace earshot::acoustics
