#pragma once

#include <vector>

#include "player/al_implementation.h"
#include "scene/scene.h"

namespace earshot::player {

/// Gives an engine the calls of a take, but for those that set what the scene holds at a value of
/// its own. The scene and the engine must outlive it.
class CallPlayer {
 public:
  CallPlayer(const scene::Scene& scene, AlImplementation& openal);

  /// The frame of the next call; kNever if there is none.
  [[nodiscard]] Frame next_due() const {
    return calls_.front() != nullptr ? calls_.front()->frame : kNever;
  }

  void play_until(Frame frame);

  /// 0 while the source does not exist.
  [[nodiscard]] al::SourceName name_of(int source) const { return names_[source]; }
  [[nodiscard]] int index_of(al::SourceName name) const {
    return indices_[static_cast<std::size_t>(name)];
  }

 private:
  void hold_world();
  void create(int source);
  void play_for_source(const scene::Call& call, int source);
  void play_for_context(const scene::Call& call);
  void play_for_slot(const scene::Call& call);
  /// Makes the slots up to a name.
  al::SlotSettings& slot(int name);
  [[nodiscard]] al::Setting setting_of(const scene::Call& call);

  const scene::Scene& scene_;
  AlImplementation& openal_;
  scene::CallList::Cursor calls_;
  std::vector<int> sources_;  ///< the scene's index for each target of a call, or -1
  std::vector<al::SourceName> names_;
  std::vector<int> indices_;  ///< by name
  std::vector<al::SlotSettings> slots_;
  std::vector<inputs::Sound> sounds_;  ///< for the next change of a queue
};

}  // namespace earshot::player
