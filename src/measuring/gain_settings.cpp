#include "measuring/gain_settings.h"

#include <algorithm>

#include "acoustics/cone.h"
#include "math/min_max.h"
#include "scene/names.h"

namespace earshot::measuring {

std::string_view name_of(const Model& model) {
  if (const auto* openal = std::get_if<acoustics::DistanceModel>(&model))
    return text::name_in(scene::kModels, *openal);
  return std::get<const acoustics::EngineModel*>(model)->names[0];
}

int Changes::count() const {
  const auto is_set = [](const std::optional<double>& value) { return value.has_value(); };
  return static_cast<int>(std::ranges::count_if(values, is_set)) + (model ? 1 : 0);
}

bool Changes::has_same_settings(const Changes& other) const {
  const auto both_or_neither = [](const auto& a, const auto& b) { return !a == !b; };
  return model == other.model && std::ranges::equal(values, other.values, both_or_neither);
}

double GainSettings::gain_at(const Place& place) const {
  double gain = values[kGain];
  if (place.is_spatialised) {
    const acoustics::Cone cone{values[kConeInnerAngle], values[kConeOuterAngle],
                               values[kConeOuterGain]};
    gain *= attenuation().gain_at(place.distance) * acoustics::cone_gain(cone, place.aperture);
  }
  return bounded(gain, values[kMinGain], values[kMaxGain]);
}

GainSettings GainSettings::with(const Changes& changes) const {
  GainSettings changed = *this;
  for (const Setting setting : kAllSettings)
    changed.values[setting] = changes.values[setting].value_or(values[setting]);
  changed.values[kGain] = values[kGain] * changes.values[kGain].value_or(1);
  if (!curve && changes.model) changed.model = std::get<acoustics::DistanceModel>(*changes.model);
  if (!curve || !curve->engine) return changed;
  auto varied = std::make_shared<acoustics::DistanceCurve>(*curve);
  if (changes.model)
    varied->engine->model = std::get<const acoustics::EngineModel*>(*changes.model);
  for (const Setting setting : kDistanceSettings) {
    if (const auto index = parameter_for(*curve->engine, setting)) {
      const acoustics::EngineParameter& parameter = curve->engine->engine->parameters[*index];
      changed.values[setting] = varied->engine->values[*index] =
          std::clamp(changed.values[setting], parameter.min, parameter.max);
    }
  }
  changed.curve = std::move(varied);
  return changed;
}

std::string_view GainSettings::key_of(Setting setting) const {
  if (!curve || std::ranges::count(kDistanceSettings, setting) == 0)
    return al::info(kSettingAttributes[setting]).name;
  const auto index = curve->engine ? parameter_for(*curve->engine, setting) : std::nullopt;
  return index ? curve->engine->engine->parameters[*index].name : "";
}

std::vector<Model> GainSettings::models() const {
  std::vector<Model> all;
  if (!curve) {
    all.emplace_back(model);
    for (const auto& [name, other] : scene::kModels) {
      if (other != model) all.emplace_back(other);
    }
  } else if (curve->engine) {
    all.emplace_back(curve->engine->model);
    for (const acoustics::EngineModel& other : curve->engine->engine->models) {
      if (&other != curve->engine->model && other.gain != nullptr) all.emplace_back(&other);
    }
  }
  return all;
}

std::optional<std::size_t> parameter_for(const acoustics::EngineCurve& curve, Setting setting) {
  const auto parameters = curve.engine->parameters;
  const auto found = std::ranges::find(parameters, al::info(kSettingAttributes[setting]).name,
                                       &acoustics::EngineParameter::openal);
  if (found == parameters.end()) return std::nullopt;
  return found - parameters.begin();
}

}  // namespace earshot::measuring
