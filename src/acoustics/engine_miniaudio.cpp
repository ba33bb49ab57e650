// The attenuation of miniaudio's spatializer. The source is miniaudio.h 0.11: the three functions
// `ma_attenuation_...`, `ma_spatializer_process_pcm_frames`, and `ma_spatializer_config_init`.

#include <algorithm>

#include "acoustics/engine_curve.h"
#include "math/portable.h"

namespace earshot::acoustics {
namespace miniaudio {
namespace {

enum Parameter { kMinDistance, kMaxDistance, kRolloff, kMinGain, kMaxGain };

/// Each row has a name, the engine's own spelling if it differs, the default, and the OpenAL
/// attribute with the same role.
constexpr auto kParameters = std::to_array<EngineParameter>({
    {"min_distance", "minDistance", 1, "reference_distance"},
    {"max_distance", "maxDistance", kLargestFloat, "max_distance"},
    {"rolloff", "", 1, "rolloff_factor"},
    {"min_gain", "minGain", 0, "min_gain"},
    {"max_gain", "maxGain", 1, "max_gain"},
});

/// Applies the limits on distance and gain that the inverse, linear and exponential models share.
/// `formula` gets a distance that lies between the minimum and the maximum distance. If the minimum
/// is not below the maximum, distance does not attenuate.
template <class Formula>
double gain_by(const EngineValues& values, double distance, const Formula& formula) {
  const double min = values[kMinDistance];
  const double max = values[kMaxDistance];
  const double gain = min < max ? formula(std::clamp(distance, min, max), min, max) : 1;
  // A minimum distance of 0 can make the gain NaN. miniaudio's clamp turns that into `max_gain`.
  return std::max(values[kMinGain], gain < values[kMaxGain] ? gain : values[kMaxGain]);
}

double inverse(const EngineValues& values, double distance) {
  return gain_by(values, distance, [&](double clamped, double min, double /*max*/) {
    return min / (min + values[kRolloff] * (clamped - min));
  });
}

double linear(const EngineValues& values, double distance) {
  return gain_by(values, distance, [&](double clamped, double min, double max) {
    return 1 - values[kRolloff] * (clamped - min) / (max - min);
  });
}

double exponential(const EngineValues& values, double distance) {
  return gain_by(values, distance, [&](double clamped, double min, double /*max*/) {
    return portable::pow(clamped / min, -values[kRolloff]);
  });
}

/// This model bypasses the spatializer, and so also its limits on the gain.
double none(const EngineValues& /*values*/, double /*distance*/) { return 1; }

/// Each row has a model's names, its formula, and the OpenAL model with that formula, if any.
constexpr auto kModels = std::to_array<EngineModel>({
    {{"inverse", "ma_attenuation_model_inverse"}, inverse, "inverse_clamped"},
    {{"linear", "ma_attenuation_model_linear"}, linear, "linear_clamped"},
    {{"exponential", "ma_attenuation_model_exponential"}, exponential, "exponent_clamped"},
    {{"none", "ma_attenuation_model_none"}, none, "none"},
});

}  // namespace
}  // namespace miniaudio

constinit const Engine kMiniaudio{.name = "miniaudio",
                                  .title = "miniaudio",
                                  .model_keys{"attenuation_model", "attenuationModel"},
                                  .models = miniaudio::kModels,
                                  .parameters = miniaudio::kParameters};

}  // namespace earshot::acoustics
