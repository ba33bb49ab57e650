// The volume rolloff of Unity's AudioSource. The formulas are those that Unity's editor draws, in
// AudioSourceInspector.cs of its C# reference source. What happens within the minimum distance and
// beyond the maximum is from the scripting reference of Unity 6.1.

#include <algorithm>

#include "acoustics/engine_curve.h"

namespace earshot::acoustics {
namespace unity {
namespace {

enum Parameter { kMinDistance, kMaxDistance, kRolloffScale };

/// Each row has a name, the engine's own spelling if it differs, the default, and the OpenAL
/// attribute with the same role.
constexpr auto kParameters = std::to_array<EngineParameter>({
    {"min_distance", "minDistance", 1, "reference_distance"},
    {"max_distance", "maxDistance", 500, "max_distance"},
    {"rolloff_scale", "rolloffScale", 1, "rolloff_factor"},
});

/// Despite its name, this is an inverse law. It goes on falling beyond the maximum distance.
double logarithmic(const EngineValues& values, double distance) {
  const double min = values[kMinDistance];
  const double beyond = values[kRolloffScale] * (distance - min);
  return beyond > 0 ? min / (min + beyond) : 1;
}

double linear(const EngineValues& values, double distance) {
  const double min = values[kMinDistance];
  const double max = values[kMaxDistance];
  return (max - std::clamp(distance, min, max)) / (max - min);
}

/// Why the curve's values cannot be used, or empty if they can.
std::string_view objection(const EngineCurve& curve) {
  if (curve.model->gain != linear || curve.values[kMinDistance] < curve.values[kMaxDistance])
    return {};
  return "`max_distance` must be above `min_distance`";
}

/// Each row has a model's names, its formula, and the OpenAL model with that formula, if any. A row
/// with only names is a model that has no published formula.
constexpr auto kModels = std::to_array<EngineModel>({
    {.names{"logarithmic", "Logarithmic", "AudioRolloffMode.Logarithmic"},
     .gain = logarithmic,
     .openal = "inverse_clamped",
     .reads_max_distance = false},
    {{"linear", "Linear", "AudioRolloffMode.Linear"}, linear, "linear_clamped"},
    {{"custom", "AudioRolloffMode.Custom"}},
});

}  // namespace
}  // namespace unity

constinit const Engine kUnity{.name = "unity",
                              .title = "Unity",
                              .model_keys{"rolloff_mode", "rolloffMode"},
                              .models = unity::kModels,
                              .parameters = unity::kParameters,
                              .objection = unity::objection};

}  // namespace earshot::acoustics
