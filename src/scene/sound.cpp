#include "scene/sound.h"

#include <algorithm>
#include <set>

namespace earshot::scene {

std::vector<int> find_sounds(const std::vector<Sound>& sounds, std::string_view name) {
  std::vector<int> indices;
  for (int index = 0; index < std::ssize(sounds); ++index) {
    if (sounds[index].name == name || std::ranges::count(sounds[index].one_ofs, name) > 0)
      indices.push_back(index);
  }
  return indices;
}

std::vector<std::string_view> sound_names(const std::vector<Sound>& sounds) {
  std::vector<std::string_view> names;
  std::set<std::string_view> one_ofs;
  for (const Sound& sound : sounds) {
    names.push_back(sound.name);
    one_ofs.insert(sound.one_ofs.begin(), sound.one_ofs.end());
  }
  names.insert(names.end(), one_ofs.begin(), one_ofs.end());
  return names;
}

const tracks::Track* override_of(const Source& source, const Sound* sound,
                                 al::Attribute attribute) {
  const tracks::Track* track = sound != nullptr ? sound->settings.find(attribute) : nullptr;
  return track != nullptr ? track : source.settings.find(attribute);
}

}  // namespace earshot::scene
