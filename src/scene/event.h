#pragma once

#include <memory>
#include <vector>

#include "al/attributes.h"
#include "math/frame.h"
#include "scene/diagnostics.h"
#include "scene/effect.h"
#include "scene/settings.h"

namespace earshot::scene {

/// One of a scene's `events`: an action on some sources at a given time, or new values for sources,
/// the listener, the world or an effect.
struct Event {
  enum class Action { set, play, pause, stop, rewind, reset_delay };

  Frame frame = 0;  ///< of the output
  Location location;
  al::Owner target = al::kSource;
  std::vector<int> sources;  ///< indices into Scene::sources
  Action action = Action::set;
  Settings settings;        ///< for Action::set
  bool sets_sound = false;  ///< if so, each of the sources has the sound in Source::sound_changes
  /// Null unless the event is for an effect, in which case `target` is the world.
  std::shared_ptr<const EffectChange> effect_change{};
};

}  // namespace earshot::scene
