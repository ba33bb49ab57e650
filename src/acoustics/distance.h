#pragma once

#include <limits>
#include <span>

#include "acoustics/distance_curve.h"

namespace earshot::acoustics {

/// The formulas for attenuation with distance in OpenAL 1.1, 3.4.
enum class DistanceLaw { none, inverse, linear, exponent };

/// One of OpenAL's distance models.
struct DistanceModel {
  DistanceLaw law = DistanceLaw::inverse;
  bool clamped = true;  ///< whether distance is first limited to [reference_distance, max_distance]

  friend constexpr bool operator==(const DistanceModel&, const DistanceModel&) = default;
};

/// The attributes of a source that the distance models read. None is negative.
struct Rolloff {
  double reference_distance;
  double max_distance;
  double factor;

  friend constexpr bool operator==(const Rolloff&, const Rolloff&) = default;
};

/// Writes the gain at each of `distances` (OpenAL 1.1, 3.4). A gain is finite and not negative. It
/// is 1 where the formula is undefined.
void distance_gains(DistanceModel model, Rolloff rolloff, std::span<const double> distances,
                    double* gains);

inline double distance_gain(DistanceModel model, double distance, const Rolloff& rolloff) {
  double gain = 1;
  distance_gains(model, rolloff, {&distance, 1}, &gain);
  return gain;
}

/// A source's attenuation with distance: an OpenAL distance model, or a custom curve.
struct Attenuation {
  DistanceModel model;
  Rolloff rolloff{1, std::numeric_limits<double>::max(), 1};
  const DistanceCurve* curve = nullptr;  ///< if set, it replaces `model` and `rolloff`

  [[nodiscard]] double gain_at(double distance) const {
    return curve != nullptr ? curve->gain_at(distance) : distance_gain(model, distance, rolloff);
  }

  /// Reduces this attenuation to the shape of its curve beyond `distance`, ignoring a constant
  /// factor. For example, all attenuations that fall as 1/r beyond that distance give the same
  /// result. Sources with equal results can share one late reverberation.
  [[nodiscard]] Attenuation shape_beyond(double distance) const;

  friend bool operator==(const Attenuation& a, const Attenuation& b) {
    if (a.curve != nullptr && b.curve != nullptr) return a.curve == b.curve || *a.curve == *b.curve;
    return a.curve == b.curve && a.model == b.model && a.rolloff == b.rolloff;
  }
};

}  // namespace earshot::acoustics
