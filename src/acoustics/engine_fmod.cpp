// The roll-off modes of FMOD's Core API. The source is the API reference of FMOD 2, at `FMOD_MODE`,
// `Sound::set3DMinMaxDistance` and `System::set3DSettings`. It states the formulas in words.

#include <algorithm>

#include "acoustics/engine_curve.h"

namespace earshot::acoustics {
namespace fmod_core {
namespace {

enum Parameter { kMinDistance, kMaxDistance, kRolloffScale };

/// Each row has a name, the engine's own spelling if it differs, the default, and the OpenAL
/// attribute with the same role.
constexpr auto kParameters = std::to_array<EngineParameter>({
    {"min_distance", "mindistance", 1, "reference_distance"},
    {"max_distance", "maxdistance", 10000, "max_distance"},
    {"rolloff_scale", "rolloffscale", 1, "rolloff_factor"},
});

/// The gain is min / distance, where the part of the distance beyond `min` is first multiplied by
/// the roll-off scale. It stops falling at the maximum distance.
double inverse(const EngineValues& values, double distance) {
  const double min = values[kMinDistance];
  const double beyond = values[kRolloffScale] * (std::min(distance, values[kMaxDistance]) - min);
  return beyond > 0 ? min / (min + beyond) : 1;
}

double linear(const EngineValues& values, double distance) {
  const double min = values[kMinDistance];
  const double max = values[kMaxDistance];
  return (max - std::clamp(distance, min, max)) / (max - min);
}

double linear_square(const EngineValues& values, double distance) {
  const double line = linear(values, distance);
  return line * line;
}

/// Whichever of `inverse` and `linear_square` attenuates more.
double inverse_tapered(const EngineValues& values, double distance) {
  return std::min(inverse(values, distance), linear_square(values, distance));
}

/// Why the curve's values cannot be used, or empty if they can.
std::string_view objection(const EngineCurve& curve) {
  if (curve.values[kMinDistance] >= curve.values[kMaxDistance])
    return "`max_distance` must be above `min_distance`";
  // FMOD 1 says that the modes other than `inverse` ignore the scale, and FMOD 2 that they use it,
  // but not how.
  if (curve.values[kRolloffScale] != 1 && curve.model->gain != inverse)
    return "FMOD publishes no formula for a `rolloff_scale` other than 1, except in `inverse`; "
           "leave it out, or give the gains as a `distance_curve`";
  return {};
}

/// Each row has a model's names, its formula, and the OpenAL model with that formula, if any. A row
/// with only names is a model that has no published formula.
constexpr auto kModels = std::to_array<EngineModel>({
    {{"inverse", "FMOD_3D_INVERSEROLLOFF"}, inverse, "inverse_clamped"},
    {{"linear", "FMOD_3D_LINEARROLLOFF"}, linear, "linear_clamped"},
    {{"linear_square", "linear_squared", "FMOD_3D_LINEARSQUAREROLLOFF"}, linear_square},
    {{"inverse_tapered", "FMOD_3D_INVERSETAPEREDROLLOFF"}, inverse_tapered},
    {{"custom", "FMOD_3D_CUSTOMROLLOFF"}},
});

}  // namespace
}  // namespace fmod_core

constinit const Engine kFmod{.name = "fmod",
                             .title = "FMOD",
                             .model_keys{"mode"},
                             .models = fmod_core::kModels,
                             .parameters = fmod_core::kParameters,
                             .objection = fmod_core::objection};

}  // namespace earshot::acoustics
