#pragma once

#include <array>
#include <string>
#include <vector>

#include "scene/scene.h"
#include "text/words.h"

namespace earshot::scene {

/// Whether a render makes one stem for each source or for each bus. A stem is an audio file of
/// those sources alone. The names in the render's trace follow the same choice.
enum class Grouping { source, bus };

inline constexpr auto kGroupings =
    std::to_array<text::Named<Grouping>>({{"source", Grouping::source}, {"bus", Grouping::bus}});

/// Some of a scene's sources under one name.
struct Group {
  std::string name;
  std::vector<int> sources;  ///< indices into Scene::sources, in rising order; never empty
};

/// Puts each source into exactly one group, in the order of the groups' first sources. A source
/// with no bus is always a group of its own. Throws InputError if such a group would have the name
/// of a bus's group.
std::vector<Group> groups_of(const Scene& scene, Grouping grouping);

}  // namespace earshot::scene
