#include "acoustics/engine_curve.h"

#include <algorithm>

namespace earshot::acoustics {

std::span<const Engine* const> engines() {
  static constexpr std::array kEngines{&kWebAudio, &kGodot, &kMiniaudio, &kTuningFork,
                                       &kUnity,    &kFmod,  &kUnreal};
  return kEngines;
}

EngineCurve::EngineCurve(const Engine& its_engine) : engine(&its_engine) {
  set_model(engine->models.front());
}

void EngineCurve::set_model(const EngineModel& chosen) {
  model = &chosen;
  for (std::size_t i = 0; i < engine->parameters.size(); ++i) {
    if (!is_given[i])
      values[i] = chosen.initial ? (*chosen.initial)[i] : engine->parameters[i].initial;
  }
}

void EngineCurve::give(std::size_t parameter, double value) {
  values[parameter] = value;
  is_given[parameter] = true;
}

double EngineCurve::gain_at(double distance) const { return model->gain(values, distance); }

std::optional<double> EngineCurve::value_as(std::string_view openal) const {
  const auto found = std::ranges::find(engine->parameters, openal, &EngineParameter::openal);
  if (found == engine->parameters.end()) return std::nullopt;
  return values[found - engine->parameters.begin()];
}

double EngineCurve::reference_distance() const {
  return value_as("reference_distance").value_or(1);
}

std::optional<double> EngineCurve::max_distance() const {
  const double distance = engine->max_distance != nullptr ? engine->max_distance(values)
                                                          : value_as("max_distance").value_or(0);
  // Engines write "no maximum distance" as either 0 or the largest float.
  if (!model->reads_max_distance || distance == 0 || distance >= kLargestFloat) return std::nullopt;
  return distance;
}

}  // namespace earshot::acoustics
