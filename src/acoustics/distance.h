#pragma once

#include <span>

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

}  // namespace earshot::acoustics
