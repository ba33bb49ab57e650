#pragma once

#include <optional>
#include <vector>

#include "al/attributes.h"
#include "tracks/track.h"

namespace earshot::scene {

/// One OpenAL attribute, such as a gain or a position, with its value over time.
struct Assignment {
  al::Attribute attribute;
  tracks::Track track;
};

/// The values that a scene gives to a source, the listener or the world, either at the start or in
/// an event. What is absent here keeps its default, or its earlier value.
struct Settings {
  std::vector<Assignment> assignments;   ///< at most one for each attribute
  const al::ModelInfo* model = nullptr;  ///< the distance model
  std::optional<bool> distance_delay;    ///< whether sound takes time to travel
  std::optional<double> offset;          ///< seconds into the sound
  // Whether a source has its `model`, or its `max_gain`, from the scene's version and not from the
  // scene's text. Such a model gives way to one that an event sets for the world.
  bool has_default_model = false;
  bool has_default_max_gain = false;

  /// Null if the attribute is not set here.
  [[nodiscard]] const tracks::Track* find(al::Attribute attribute) const;
  /// Whether the scene's text sets the attribute here.
  [[nodiscard]] bool names(al::Attribute attribute) const;
  /// The value of a scalar attribute at time 0, or its default if it is not set here.
  [[nodiscard]] double initial(al::Attribute attribute) const;
  /// Replaces any earlier assignment to the attribute.
  void assign(al::Attribute attribute, tracks::Track track);
};

}  // namespace earshot::scene
