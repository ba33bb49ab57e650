// The distance models of Web Audio's PannerNode. The source is the W3C's Web Audio API
// specification, at `DistanceModelType` and at the node's attributes.

#include <algorithm>

#include "acoustics/engine_curve.h"
#include "math/portable.h"

namespace earshot::acoustics {
namespace web_audio {
namespace {

enum Parameter { kRefDistance, kMaxDistance, kRolloffFactor };

/// Each row has a name, the engine's own spelling if it differs, the default, the OpenAL attribute
/// with the same role, and any limits. `max_distance` must be above 0, so its lower limit is the
/// smallest positive float.
constexpr auto kParameters = std::to_array<EngineParameter>({
    {"ref_distance", "refDistance", 1, "reference_distance"},
    {"max_distance", "maxDistance", 10000, "max_distance",
     std::numeric_limits<float>::denorm_min()},
    {"rolloff_factor", "rolloffFactor", 1, "rolloff_factor"},
});

double inverse(const EngineValues& values, double distance) {
  const double reference = values[kRefDistance];
  if (reference == 0) return 0;
  return reference /
         (reference + values[kRolloffFactor] * (std::max(distance, reference) - reference));
}

/// The two distances may come in either order. This model alone limits the rolloff factor to 1.
double linear(const EngineValues& values, double distance) {
  const auto [nearer, further] = std::minmax(values[kRefDistance], values[kMaxDistance]);
  const double factor = std::min(values[kRolloffFactor], 1.0);
  if (nearer == further) return 1 - factor;
  return 1 - factor * (std::clamp(distance, nearer, further) - nearer) / (further - nearer);
}

double exponential(const EngineValues& values, double distance) {
  const double reference = values[kRefDistance];
  if (reference == 0) return 0;
  return portable::pow(std::max(distance, reference) / reference, -values[kRolloffFactor]);
}

/// Each row has a model's names, its formula, and the OpenAL model with that formula, if any.
constexpr auto kModels = std::to_array<EngineModel>({
    {.names{"inverse"}, .gain = inverse, .openal = "inverse_clamped", .reads_max_distance = false},
    {.names{"linear"}, .gain = linear, .openal = "linear_clamped"},
    {.names{"exponential"},
     .gain = exponential,
     .openal = "exponent_clamped",
     .reads_max_distance = false},
});

}  // namespace
}  // namespace web_audio

constinit const Engine kWebAudio{.name = "web_audio",
                                 .title = "Web Audio",
                                 .model_keys{"distance_model", "distanceModel"},
                                 .models = web_audio::kModels,
                                 .parameters = web_audio::kParameters};

}  // namespace earshot::acoustics
