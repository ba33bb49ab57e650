#pragma once

#include <algorithm>
#include <set>
#include <vector>

#include "player/sequencer.h"
#include "player/take_source.h"
#include "scene/scene.h"

namespace earshot::player {

/// Repeats the AL calls of a take, which is a recording of an OpenAL program's calls. A value that
/// the take's scene gives to the world, the listener or a source overrides the program's: it is set
/// once, and the program's calls for that value are skipped. A TakeSource does the same for a
/// sound. The scene and the implementation must outlive this object.
///
/// A source is numbered in three ways. Its target is its number in the recorded calls, its index is
/// its place in the scene's `sources`, and its name is what the OpenAL implementation calls it. A
/// parameter named `source` is an index.
class TakeSequencer final : public Sequencer {
 public:
  TakeSequencer(const scene::Scene& scene, AlImplementation& openal);

  [[nodiscard]] Frame next_due() const override {
    return std::min(next_following_, calls_.front() != nullptr ? calls_.front()->frame : kNever);
  }
  void make_due_calls(Frame frame) override;

  /// A take's calls cannot be made ahead of the render, because a program may reuse the name of a
  /// deleted source, and may suspend its context, which stops the context's clock.
  [[nodiscard]] bool allows_look_ahead() const override { return false; }

  [[nodiscard]] std::span<const al::SourceName> names_of(int source) const override {
    return {&sources_[source].name(), 1};
  }
  [[nodiscard]] al::SourceName name_of(int source) const override {
    return sources_[source].name();
  }
  [[nodiscard]] int index_of(al::SourceName name) const override {
    return index_by_name_[static_cast<std::size_t>(name)];
  }
  [[nodiscard]] int sound_at(al::SourceName name, Frame emission,
                             std::optional<Frame> playlist_frame) const override {
    return sources_[index_of(name)].sound_at(emission, playlist_frame);
  }
  [[nodiscard]] bool queues_several_sounds() const override { return true; }

 private:
  void override_world();
  void follow_queues();
  void replay_for_source(const scene::Call& call, int source);
  void replay_for_context(const scene::Call& call);
  void replay_for_slot(const scene::Call& call);
  /// The settings of an effect slot. Creates every slot up to this name that does not exist yet.
  al::SlotSettings& slot(int name);
  [[nodiscard]] al::Setting setting_of(const scene::Call& call);

  const scene::Scene& scene_;
  AlImplementation& openal_;
  scene::CallList::Cursor calls_;
  /// -1 for a source that the scene leaves out, as when only some of the sources are rendered.
  std::vector<int> index_by_target_;
  std::vector<TakeSource> sources_;
  std::vector<int> index_by_name_;
  std::vector<al::SlotSettings> slots_;  ///< the slot named 1 comes first
  std::set<int> followed_;  ///< the sources for which TakeSource::needs_following may hold
  Frame next_following_ = kNever;
};

}  // namespace earshot::player
