#include "scene/scene.h"

#include <algorithm>

namespace earshot::scene {

const tracks::Track* Settings::find(al::Attribute attribute) const {
  const auto found = std::ranges::find(assignments, attribute, &Assignment::attribute);
  return found == assignments.end() ? nullptr : &found->track;
}

void Settings::assign(al::Attribute attribute, tracks::Track track) {
  std::erase_if(assignments, [&](const Assignment& old) { return old.attribute == attribute; });
  assignments.push_back({attribute, std::move(track)});
}

void EffectChange::apply_to(Effect& target) const {
  for (const auto& [name, value] : values) target.parameters.set(name, value);
  target.slot_gain = slot_gain.value_or(target.slot_gain);
}

}  // namespace earshot::scene
