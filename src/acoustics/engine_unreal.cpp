// The volume attenuation of Unreal Engine, for the default shape, a sphere. The sources are Epic's
// page "Sound Attenuation" for 5.4, and the defaults of `BaseAttenuationSettings` in its API
// reference for 5.0. Epic's public pages give only pictures of the functions other than Linear.

#include "acoustics/engine_curve.h"

namespace earshot::acoustics {
namespace unreal {
namespace {

enum Parameter { kInnerRadius, kFalloffDistance };

/// Each row has a name, the engine's own spelling if it differs, the default, and the OpenAL
/// attribute with the same role.
constexpr auto kParameters = std::to_array<EngineParameter>({
    {"inner_radius", "InnerRadius", 400, "reference_distance"},
    {"falloff_distance", "FalloffDistance", 3600, ""},
});

/// The falloff distance is counted from the inner radius, not from the source.
double outer_radius(const EngineValues& values) {
  return values[kInnerRadius] + values[kFalloffDistance];
}

double linear(const EngineValues& values, double distance) {
  const double beyond = distance - values[kInnerRadius];
  if (beyond <= 0) return 1;
  return beyond < values[kFalloffDistance] ? 1 - beyond / values[kFalloffDistance] : 0;
}

/// Each row has a model's names, its formula, and the OpenAL model with that formula, if any. A row
/// with only names is a model that has no published formula.
constexpr auto kModels = std::to_array<EngineModel>({
    {{"linear", "Linear"}, linear, "linear_clamped"},
    {{"logarithmic"}},
    {{"inverse"}},
    {{"log_reverse", "LogReverse"}},
    {{"natural_sound", "NaturalSound"}},
    {{"custom"}},
});

}  // namespace
}  // namespace unreal

constinit const Engine kUnreal{.name = "unreal",
                               .title = "Unreal",
                               .model_keys{"distance_algorithm", "DistanceAlgorithm"},
                               .models = unreal::kModels,
                               .parameters = unreal::kParameters,
                               .max_distance = unreal::outer_radius,
                               .is_in_centimetres = true};

}  // namespace earshot::acoustics
