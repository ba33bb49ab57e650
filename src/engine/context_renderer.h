#pragma once

#include <optional>
#include <vector>

#include "engine/busy_emitters.h"
#include "engine/tail_rack.h"

namespace earshot::engine {

/// One context on the rendering side: its clock, its surroundings and its emitters.
class ContextRenderer {
 public:
  ContextRenderer(al::ContextName name, int rate, const EmitterHome& home);

  [[nodiscard]] al::ContextName name() const { return name_; }

  /// The next frame to be rendered. It stands still while the context is suspended.
  [[nodiscard]] Frame clock() const { return home_.timing.clock; }

  /// Carries out a command at the next frame.
  void take(const al::Command& command);

  /// Keeps a source's action for `ahead` frames into the next `render`. It must last until then.
  void expect(Frame ahead, al::SourceName source, const al::SourceAction& action);

  /// Tells the state machine of the commands that were taken.
  void report();

  /// Plays the next frames into the mixer, or silently.
  void render(int frames, mixer::Mixer& mixer, bool audible);

  /// Does now what would hold up the first frame that is heard.
  void warm_up(const mixer::Mixer& mixer) { tails_.prepare(*home_.site, mixer); }

  /// Lets go of every voice, for an output at `rate`.
  void restart_voices(int rate);

  /// The sources that sounded in the last frame rendered, by name, with what was heard of each.
  [[nodiscard]] std::vector<propagation::Observation> observe() const {
    return busy_.observe(clock() - 1, surroundings_);
  }

  /// The same at frames that are yet to be rendered, without splitting the work there.
  void watch(std::span<const Frame> frames) { busy_.watch(frames); }
  void take_watched(const propagation::Observer& observer) { busy_.take_watched(observer); }

  /// The frame from which all is quiet; empty while any source plays or its sound is on
  /// its way. It lies ahead while effects or a room ring.
  [[nodiscard]] std::optional<Frame> quiet_from() const {
    const std::optional<Frame> sources = busy_.quiet_from();
    if (!sources) return std::nullopt;
    return std::max(*sources > 0 ? *sources + home_.site->ring_frames() : 0, rack_.quiet_from());
  }

  /// Whether a source plays in a loop that no command on its way will end.
  bool loops_for_ever(al::SourceName source) { return emitter_of(source)->loops_for_ever(clock()); }

 private:
  Pooled<Emitter>& emitter_of(al::SourceName name) {
    return emitters_[static_cast<std::size_t>(name) - 1];
  }
  [[nodiscard]] bool is_suspended() const { return frames_to_suspension_ <= 0; }

  void take(al::SourceName source, const al::SourceAction& action);
  void act(al::SourceName source, const al::CreateSource& create);
  void act(al::SourceName source, const al::DeleteSource& /*action*/);
  static void act(al::SourceName /*source*/, const al::ReplacePlaylist& replace);
  void act(al::SourceName /*source*/, const al::SetListener& set);
  void act(al::SourceName /*source*/, const al::SetWorld& set);
  void act(al::SourceName /*source*/, const al::SetSlot& set);
  void act(al::SourceName /*source*/, const al::Enable& enable);
  void act(al::SourceName /*source*/, const al::ResetAllDelays& /*action*/);
  void act(al::SourceName /*source*/, const al::HoldChanges& hold);
  void act(al::SourceName /*source*/, const al::Suspend& suspend);
  // The Renderer takes these three.
  static void act(al::SourceName /*source*/, const al::Note& /*action*/) {}
  static void act(al::SourceName /*source*/, const al::CreateContext& /*action*/) {}
  static void act(al::SourceName /*source*/, const al::DestroyContext& /*action*/) {}
  void publish();

  al::ContextName name_;
  EmitterHome home_;
  Frame frames_to_suspension_ = kNever;

  al::ContextState commanded_;  ///< as the program has set it
  std::uint64_t commanded_jumps_ = 0;
  std::uint64_t commanded_switches_ = 0;
  bool unpublished_ = false;
  propagation::Surroundings surroundings_;      ///< as it is heard
  std::pmr::vector<Pooled<Emitter>> emitters_;  ///< by name, from 1
  std::pmr::vector<al::SourceName> with_news_;
  EffectRack rack_;
  TailRack tails_;
  BusyEmitters busy_;
};

}  // namespace earshot::engine
