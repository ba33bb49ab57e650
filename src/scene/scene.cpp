#include "scene/scene.h"

#include <algorithm>

namespace earshot::scene {

const tracks::Track* Settings::find(al::Attribute attribute) const {
  const auto found = std::ranges::find(assignments, attribute, &Assignment::attribute);
  return found == assignments.end() ? nullptr : &found->track;
}

double Settings::initial(al::Attribute attribute) const {
  const tracks::Track* track = find(attribute);
  return (track != nullptr ? track->value_at(0) : al::info(attribute).initial).x;
}

void Settings::assign(al::Attribute attribute, tracks::Track track) {
  std::erase_if(assignments, [&](const Assignment& old) { return old.attribute == attribute; });
  assignments.push_back({attribute, std::move(track)});
}

void EffectChange::apply_to(Effect& target) const {
  for (const auto& [name, value] : values) target.parameters.set(name, value);
  target.slot_gain = slot_gain.value_or(target.slot_gain);
}

acoustics::Medium Scene::medium() const {
  return {world.initial(al::Attribute::speed_of_sound),
          world.initial(al::Attribute::meters_per_unit), space.air};
}

acoustics::Attenuation Scene::attenuation_of(const Source& source) const {
  using enum al::Attribute;
  const Settings& own = source.settings;
  const tracks::Track* curve = own.find(distance_curve);
  const al::ModelInfo* info = own.model != nullptr ? own.model : world.model;
  return {info != nullptr ? info->model : acoustics::DistanceModel{},
          {own.initial(reference_distance), own.initial(max_distance), own.initial(rolloff_factor)},
          curve != nullptr ? curve->piece_at(0).setting.curve() : nullptr};
}

}  // namespace earshot::scene
