#include "acoustics/distance.h"

#include <algorithm>
#include <limits>

#include "math/portable.h"

namespace earshot::acoustics {
namespace {

/// OpenAL 1.1, 3.4.1.
double inverse_gain(double distance, const Rolloff& rolloff) {
  const double reference = rolloff.reference_distance;
  const double denominator = reference + rolloff.factor * (distance - reference);
  return reference > 0 && denominator > 0 ? reference / denominator : 1;
}

/// OpenAL 1.1, 3.4.3, with the cap on distance from AL_EXT_LINEAR_DISTANCE.
double linear_gain(double distance, const Rolloff& rolloff) {
  const double span = rolloff.max_distance - rolloff.reference_distance;
  if (span == 0) return 1;
  const double capped = std::min(distance, rolloff.max_distance);
  return std::max(0.0, 1 - rolloff.factor * (capped - rolloff.reference_distance) / span);
}

/// OpenAL 1.1, 3.4.5.
double exponent_gain(double distance, const Rolloff& rolloff) {
  if (distance == 0 || rolloff.reference_distance == 0) return 1;
  return portable::pow(distance / rolloff.reference_distance, -rolloff.factor);
}

double unclamped_gain(DistanceLaw law, double distance, const Rolloff& rolloff) {
  switch (law) {
    case DistanceLaw::inverse: return inverse_gain(distance, rolloff);
    case DistanceLaw::linear: return linear_gain(distance, rolloff);
    case DistanceLaw::exponent: return exponent_gain(distance, rolloff);
    case DistanceLaw::none: break;
  }
  return 1;
}

}  // namespace

double distance_gain(DistanceModel model, double distance, const Rolloff& rolloff) {
  if (model.clamped) {
    if (rolloff.max_distance < rolloff.reference_distance) return 1;
    distance = std::clamp(distance, rolloff.reference_distance, rolloff.max_distance);
  }
  // An infinite gain would make NaN of a source gain of 0.
  return std::min(unclamped_gain(model.law, distance, rolloff), std::numeric_limits<double>::max());
}

}  // namespace earshot::acoustics
