#pragma once

#include <array>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "scene/scene.h"
#include "text/words.h"

namespace earshot::scene {

/// Whether a render makes one stem for each source, each bus or each sound. A stem is an audio file
/// of that alone. The names in the render's trace follow the same choice.
enum class Grouping { source, bus, sound };

inline constexpr auto kGroupings = std::to_array<text::Named<Grouping>>(
    {{"source", Grouping::source}, {"bus", Grouping::bus}, {"sound", Grouping::sound}});

/// Some of a scene's sources under one name.
struct Group {
  std::string name;
  std::vector<int> sources;  ///< indices into Scene::sources, in rising order; never empty
  /// Where a source plays more than belongs to the group: the sounds to leave out, by its index.
  std::map<int, std::set<int>> muted_sounds{};
};

/// Puts each source into exactly one group, in the order of the groups' first sources. A source
/// with no bus is always a group of its own. Throws InputError if such a group would have the name
/// of a bus's group.
///
/// By sound, each sound that plays is a group, and a source is in the group of each of its sounds.
std::vector<Group> groups_of(const Scene& scene, Grouping grouping);

}  // namespace earshot::scene
