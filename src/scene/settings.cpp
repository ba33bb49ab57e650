#include "scene/settings.h"

#include <algorithm>

namespace earshot::scene {

const tracks::Track* Settings::find(al::Attribute attribute) const {
  const auto found = std::ranges::find(assignments, attribute, &Assignment::attribute);
  return found == assignments.end() ? nullptr : &found->track;
}

bool Settings::names(al::Attribute attribute) const {
  return find(attribute) != nullptr &&
         !(attribute == al::Attribute::max_gain && has_default_max_gain);
}

double Settings::initial(al::Attribute attribute) const {
  const tracks::Track* track = find(attribute);
  return (track != nullptr ? track->value_at(0) : al::info(attribute).initial).x;
}

void Settings::assign(al::Attribute attribute, tracks::Track track) {
  std::erase_if(assignments, [&](const Assignment& old) { return old.attribute == attribute; });
  assignments.push_back({attribute, std::move(track)});
}

}  // namespace earshot::scene
