#include "scene/groups.h"

#include <fmt/format.h>

#include <map>

#include "errors/errors.h"
#include "text/escape.h"
#include "text/words.h"

namespace earshot::scene {
namespace {

std::vector<Group> groups_by_sound(const Scene& scene) {
  std::vector<Group> groups(scene.sounds.size());
  for (int index = 0; index < std::ssize(scene.sources); ++index) {
    const std::set<int>& sounds = scene.sources[index].sounds;
    for (const int sound : sounds) {
      Group& group = groups[sound];
      group.name = scene.sounds[sound].name;
      group.sources.push_back(index);
      if (sounds.size() > 1) group.muted_sounds.emplace(index, sounds).first->second.erase(sound);
    }
  }
  std::erase_if(groups, [](const Group& group) { return group.sources.empty(); });
  return groups;
}

}  // namespace

std::vector<Group> groups_of(const Scene& scene, Grouping grouping) {
  if (grouping == Grouping::sound) return groups_by_sound(scene);
  std::vector<Group> groups;
  // The keys are in lower case, since names become files, and some file systems ignore case.
  std::map<std::string, std::size_t> groups_by_bus;
  for (int index = 0; index < std::ssize(scene.sources); ++index) {
    const Source& source = scene.sources[index];
    if (grouping == Grouping::source || source.bus.empty()) {
      groups.push_back({source.name, {index}});
      continue;
    }
    const auto [entry, is_new] = groups_by_bus.emplace(text::lowercase(source.bus), groups.size());
    if (is_new) groups.push_back({source.bus, {}});
    groups[entry->second].sources.push_back(index);
  }
  if (groups_by_bus.empty()) return groups;
  for (const Source& source : scene.sources) {
    const auto twin = groups_by_bus.find(text::lowercase(source.name));
    if (!source.bus.empty() || twin == groups_by_bus.end()) continue;
    throw InputError(fmt::format(
        "the source {} has no bus, so its name would clash with that of the bus {}; put the source "
        "on a bus, or rename it",
        text::backticked(source.name), text::backticked(groups[twin->second].name)));
  }
  return groups;
}

}  // namespace earshot::scene
