#pragma once

#include <span>
#include <vector>

#include "scene/groups.h"
#include "scene/scene.h"

namespace earshot::scene {

/// Makes parts of a scene: scenes that have only some of its sources, and everything else. If each
/// source is in exactly one part, the renders of the parts sum to the render of the whole scene
/// before its limiter. The whole scene must outlive this object.
class PartMaker {
 public:
  explicit PartMaker(const Scene& whole);

  /// The part with the sources at these indices, which must be in rising order. A part has no
  /// limiter, since that acts on the sum of all sources, and no expectations.
  [[nodiscard]] Scene part(std::span<const int> sources) const;
  /// The part with a group's sources, which play silence in place of its muted sounds.
  [[nodiscard]] Scene part(const Group& group) const;

 private:
  const Scene* whole_;
  Scene without_sources_;
  std::vector<Event> events_;                   ///< the whole scene's, with no sources listed
  std::vector<std::vector<int>> own_events_;    ///< for each source, indices into `events_`
  std::vector<int> listener_and_world_events_;  ///< indices into `events_`
};

}  // namespace earshot::scene
