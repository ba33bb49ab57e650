#pragma once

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

/// Gain at `distance` (OpenAL 1.1, 3.4): finite, not negative, and 1 where the formula has no
/// value.
double distance_gain(DistanceModel model, double distance, const Rolloff& rolloff);

}  // namespace earshot::acoustics
