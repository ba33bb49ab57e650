// The attenuation of Godot's AudioStreamPlayer3D. The source is Godot 4.6, in
// scene/3d/audio_stream_player_3d.cpp: `_get_attenuation_db`, and its use in `_update_panning`.

#include <algorithm>

#include "acoustics/engine_curve.h"
#include "math/portable.h"

namespace earshot::acoustics {
namespace godot {
namespace {

enum Parameter { kUnitSize, kMaxDistance, kVolumeDb, kMaxDb };

/// Godot's setters do not limit a level. This limit keeps every gain finite.
constexpr double kMostDecibels = 200;

/// Each row has a name, the engine's own spelling if it differs, the default, the OpenAL attribute
/// with the same role, and any limits.
constexpr auto kParameters = std::to_array<EngineParameter>({
    {"unit_size", "", 10, "reference_distance", std::numeric_limits<float>::denorm_min()},
    {"max_distance", "", 0, "max_distance"},
    {"volume_db", "", 0, "gain", -kMostDecibels, kMostDecibels},
    {"max_db", "", 3, "max_gain", -kMostDecibels, kMostDecibels},
});

/// Godot's CMP_EPSILON, which keeps each model finite at a distance of 0.
constexpr double kEpsilon = 0.00001;

/// The gain for a model's level in dB. `max_db` limits that level together with the volume. Then a
/// `max_distance` above 0 fades the result along a straight line, which starts at the listener.
double gain_of(double decibels, const EngineValues& values, double distance) {
  const double gain =
      portable::decibels_to_gain(std::min(decibels + values[kVolumeDb], values[kMaxDb]));
  if (values[kMaxDistance] == 0) return gain;
  return gain * std::max(0.0, 1 - distance / values[kMaxDistance]);
}

double inverse(const EngineValues& values, double distance) {
  const double units = distance / values[kUnitSize];
  return gain_of(-portable::gain_to_decibels(units + kEpsilon), values, distance);
}

double inverse_square(const EngineValues& values, double distance) {
  const double units = distance / values[kUnitSize];
  return gain_of(-portable::gain_to_decibels(units * units + kEpsilon), values, distance);
}

/// The logarithm is the natural one, so the level falls by 13.9 dB as the distance doubles.
double logarithmic(const EngineValues& values, double distance) {
  const double units = distance / values[kUnitSize];
  return gain_of(-20 * portable::log(units + kEpsilon), values, distance);
}

double disabled(const EngineValues& values, double distance) {
  return gain_of(0, values, distance);
}

/// Each row has a model's names, its formula, and the OpenAL model with that formula, if any.
constexpr auto kModels = std::to_array<EngineModel>({
    {{"inverse", "inverse_distance", "ATTENUATION_INVERSE_DISTANCE"}, inverse, "inverse"},
    {{"inverse_square", "inverse_square_distance", "ATTENUATION_INVERSE_SQUARE_DISTANCE"},
     inverse_square,
     "exponent"},
    {{"logarithmic", "ATTENUATION_LOGARITHMIC"}, logarithmic, "exponent"},
    {{"disabled", "ATTENUATION_DISABLED"}, disabled, "none"},
});

}  // namespace
}  // namespace godot

constinit const Engine kGodot{.name = "godot",
                              .title = "Godot",
                              .model_keys{"attenuation_model"},
                              .models = godot::kModels,
                              .parameters = godot::kParameters};

}  // namespace earshot::acoustics
