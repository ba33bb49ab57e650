#pragma once

#include <vector>

#include "player/sequencer.h"
#include "scene/scene.h"

namespace earshot::player {

/// Repeats the AL calls of a take, which is a saved OpenAL program. A value that the take's scene
/// gives to the world, the listener or a source overrides the program's: it is set once, and the
/// program's calls for that value are skipped. The scene and the implementation must outlive this
/// object.
class TakeSequencer final : public Sequencer {
 public:
  TakeSequencer(const scene::Scene& scene, AlImplementation& openal);

  [[nodiscard]] Frame next_due() const override {
    return calls_.front() != nullptr ? calls_.front()->frame : kNever;
  }
  void make_due_calls(Frame frame) override;

  /// False, because a program may reuse the name of a deleted source, and may suspend its context.
  [[nodiscard]] bool allows_look_ahead() const override { return false; }

  [[nodiscard]] std::span<const al::SourceName> names_of(int source) const override {
    return {&names_[source], 1};
  }
  [[nodiscard]] al::SourceName name_of(int source) const override { return names_[source]; }
  [[nodiscard]] int index_of(al::SourceName name) const override {
    return indices_[static_cast<std::size_t>(name)];
  }

 private:
  void override_world();
  void create_source(int source);
  void play_for_source(const scene::Call& call, int source);
  void play_for_context(const scene::Call& call);
  void play_for_slot(const scene::Call& call);
  /// The settings of an effect slot. Creates every slot up to this name that does not exist yet.
  al::SlotSettings& slot(int name);
  [[nodiscard]] al::Setting setting_of(const scene::Call& call);

  const scene::Scene& scene_;
  AlImplementation& openal_;
  scene::CallList::Cursor calls_;
  /// For each source number that the calls use, the source's index in the scene. It is -1 for a
  /// source that the scene leaves out, as a stem does.
  std::vector<int> sources_;
  std::vector<al::SourceName> names_;  ///< by index in the scene
  std::vector<int> indices_;           ///< in the scene, by AL name
  std::vector<al::SlotSettings> slots_;
  std::vector<inputs::Sound> sounds_;  ///< gathered for the next call that changes a buffer queue
};

}  // namespace earshot::player
