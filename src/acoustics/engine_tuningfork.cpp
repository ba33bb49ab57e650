// The attenuation of TuningFork, the audio library for libGDX. It plays through OpenAL, so its
// formulas are OpenAL's, with names and defaults of its own. The sources are its wiki's page "The
// Distance Attenuation Model", and DistanceAttenuationModel.java for each model's defaults.

#include "acoustics/distance.h"
#include "acoustics/engine_curve.h"

namespace earshot::acoustics {
namespace tuningfork {
namespace {

enum Parameter { kMinDistance, kMaxDistance, kFactor };

/// Each row has a name, the engine's own spelling if it differs, the default, and the OpenAL
/// attribute with the same role.
constexpr auto kParameters = std::to_array<EngineParameter>({
    {"attenuation_min_distance", "attenuationMinDistance", 1, "reference_distance"},
    {"attenuation_max_distance", "attenuationMaxDistance", kLargestFloat, "max_distance"},
    {"attenuation_factor", "attenuationFactor", 1, "rolloff_factor"},
});

/// The two linear models have defaults of their own, which are in the order of kParameters.
constexpr EngineValues kLinearDefaults{1, 50, 1};

/// The gain by one of OpenAL's distance models. `kClamped` chooses the model's clamped form.
template <DistanceLaw kLaw, bool kClamped>
double gain(const EngineValues& values, double distance) {
  return distance_gain({kLaw, kClamped}, distance,
                       {values[kMinDistance], values[kMaxDistance], values[kFactor]});
}

/// Each row has a model's names, its formula, and the OpenAL model with that formula, if any.
constexpr auto kModels = std::to_array<EngineModel>({
    {{"inverse_distance_clamped", "INVERSE_DISTANCE_CLAMPED"},
     gain<DistanceLaw::inverse, true>,
     "inverse_clamped"},
    {.names{"inverse_distance", "INVERSE_DISTANCE"},
     .gain = gain<DistanceLaw::inverse, false>,
     .openal = "inverse",
     .reads_max_distance = false},
    {.names{"linear_distance_clamped", "LINEAR_DISTANCE_CLAMPED"},
     .gain = gain<DistanceLaw::linear, true>,
     .openal = "linear_clamped",
     .initial = kLinearDefaults},
    {.names{"linear_distance", "LINEAR_DISTANCE"},
     .gain = gain<DistanceLaw::linear, false>,
     .openal = "linear",
     .initial = kLinearDefaults},
    {{"exponent_distance_clamped", "EXPONENT_DISTANCE_CLAMPED"},
     gain<DistanceLaw::exponent, true>,
     "exponent_clamped"},
    {.names{"exponent_distance", "EXPONENT_DISTANCE"},
     .gain = gain<DistanceLaw::exponent, false>,
     .openal = "exponent",
     .reads_max_distance = false},
    {{"none", "NONE"}, gain<DistanceLaw::none, false>, "none"},
});

}  // namespace
}  // namespace tuningfork

constinit const Engine kTuningFork{
    .name = "tuningfork",
    .title = "TuningFork",
    .model_keys{"distance_attenuation_model", "distanceAttenuationModel"},
    .models = tuningfork::kModels,
    .parameters = tuningfork::kParameters,
    .plays_through_openal = true};

}  // namespace earshot::acoustics
