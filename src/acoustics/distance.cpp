#include "acoustics/distance.h"

#include <limits>

#include "math/portable.h"
#include "simd/vectorized.h"

namespace earshot::acoustics {
namespace {

/// OpenAL 1.1, 3.4.1.
double inverse_gain(double distance, const Rolloff& rolloff) {
  const double reference = rolloff.reference_distance;
  const double denominator = reference + rolloff.factor * (distance - reference);
  return lesser(reference, denominator) > 0 ? reference / denominator : 1;
}

/// OpenAL 1.1, 3.4.3, with the cap on distance from AL_EXT_LINEAR_DISTANCE.
double linear_gain(double distance, const Rolloff& rolloff) {
  const double span = rolloff.max_distance - rolloff.reference_distance;
  if (span == 0) return 1;
  const double capped = lesser(distance, rolloff.max_distance);
  return greater(0.0, 1 - rolloff.factor * (capped - rolloff.reference_distance) / span);
}

/// OpenAL 1.1, 3.4.5.
double exponent_gain(double distance, const Rolloff& rolloff) {
  if (distance == 0 || rolloff.reference_distance == 0) return 1;
  return portable::pow(distance / rolloff.reference_distance, -rolloff.factor);
}

EARSHOT_VECTOR_INLINE void apply_model(DistanceModel model, Rolloff rolloff,
                                       std::span<const double> distances,
                                       double* __restrict gains) {
  const double nearest = model.clamped ? rolloff.reference_distance : 0;
  const double furthest = model.clamped ? rolloff.max_distance : std::numeric_limits<double>::max();
  const auto apply = [&](auto law) EARSHOT_VECTOR_INLINE {
    for (std::size_t i = 0; i < distances.size(); ++i) {
      // An infinite gain would make NaN of a source gain of 0.
      gains[i] =
          lesser(law(bounded(distances[i], nearest, furthest)), std::numeric_limits<double>::max());
    }
  };
  // A clamped model whose maximum distance is below its reference distance does not attenuate.
  switch (furthest < nearest ? DistanceLaw::none : model.law) {
    case DistanceLaw::inverse:
      return apply([&](double distance) { return inverse_gain(distance, rolloff); });
    case DistanceLaw::linear:
      return apply([&](double distance) { return linear_gain(distance, rolloff); });
    case DistanceLaw::exponent:
      return apply([&](double distance) { return exponent_gain(distance, rolloff); });
    case DistanceLaw::none: return apply([](double /*distance*/) { return 1.0; });
  }
}

}  // namespace

__attribute__((flatten)) void distance_gains(DistanceModel model, Rolloff rolloff,
                                             std::span<const double> distances, double* gains) {
  // For a single distance, entering vector code would take longer than the formula.
  if (distances.size() == 1) return apply_model(model, rolloff, distances.first<1>(), gains);
  simd::vectorized([&] { apply_model(model, rolloff, distances, gains); });
}

Attenuation Attenuation::shape_beyond(double distance) const {
  // A maximum distance this many times `distance` is too far away to clamp any path.
  constexpr double kBeyondAnyPath = 1e6;
  if (curve != nullptr) return *this;
  if (model.law == DistanceLaw::none || rolloff.factor == 0) return {{DistanceLaw::none, false}};
  const bool is_unclamped = !model.clamped || (rolloff.reference_distance <= distance &&
                                               rolloff.max_distance >= kBeyondAnyPath * distance);
  const bool is_reciprocal = model.law != DistanceLaw::linear && rolloff.factor == 1 &&
                             rolloff.reference_distance > 0 && is_unclamped;
  return is_reciprocal ? Attenuation{{DistanceLaw::inverse, false}} : *this;
}

}  // namespace earshot::acoustics
