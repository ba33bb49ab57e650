#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "containers/object_pool.h"
#include "engine/busy_emitters.h"
#include "engine/tail_rack.h"

namespace earshot::engine {

/// The renderer's counterpart of one OpenAL context. It holds the context's clock, listener, world,
/// emitters, effect slots and tail. The world is the context's own attributes, such as the speed of
/// sound. An Emitter is the renderer's side of a source. The tail is the room's late reverberation.
/// With distance delay, a sound or a command is "in flight" until it has reached the listener.
class ContextRenderer {
 public:
  ContextRenderer(al::ContextName name, int rate, const EmitterEnvironment& environment);

  [[nodiscard]] al::ContextName name() const { return name_; }

  /// The next frame to be rendered. It stands still while the context is suspended.
  [[nodiscard]] Frame clock() const { return environment_.timing.clock; }
  /// The frames by which the device's clock is ahead of `clock`.
  [[nodiscard]] Frame device_lead() const { return environment_.timing.device_lead; }
  /// The most frames that `render` may be given, so that a suspension begins at its own frame.
  [[nodiscard]] Frame most_frames() const {
    return is_suspended() ? kNever : frames_to_suspension_;
  }

  /// Carries out a command at the next frame.
  void take(al::SourceName source, const al::SourceAction& action);
  void take(al::SourceName source, const al::ContextAction& action);

  /// Schedules a source's action, to be carried out `ahead` frames into the next `render`. `action`
  /// must stay alive until then.
  void expect(Frame ahead, al::SourceName source, const al::SourceAction& action);

  /// Gives a source its own tail if the room's is traced. The tail's noise comes from `name`.
  void name_source(al::SourceName source, std::string_view name);

  /// Reports how far sources have played. It covers each source that has taken a transport command,
  /// such as play or stop, since its last report. Only a real-time renderer needs this call. In any
  /// other, a source reports when it is asked.
  void report();

  /// Plays the next `frames` frames: into the mixer if `audible`, and otherwise silently.
  void render(int frames, mixer::Mixer& mixer, bool audible);

  /// Does the slow work that would otherwise delay the first audible frame.
  void warm_up(const mixer::Mixer& mixer) { tails_.prepare(*environment_.site, mixer); }

  /// Destroys every voice and effect for a new output at `rate` Hz. Sounds that were playing fade
  /// in again.
  void restart_voices(int rate);

  /// What was heard of each source that sounded in the last frame rendered, ordered by source.
  [[nodiscard]] std::vector<propagation::Observation> observe() const {
    return busy_.observe(clock() - 1, surroundings_);
  }

  /// Records what is heard at `frames`, which are yet to be rendered, without splitting the render
  /// there. `take_watched` passes on the results.
  void watch(std::span<const Frame> frames) { busy_.watch(frames); }
  void take_watched(const propagation::Observer& observer) { busy_.take_watched(observer); }

  /// Has every silent `render` tell `observer` when sources play, to the frame and in no set order.
  void observe_plays(PlayObserver observer) { play_observer_ = std::move(observer); }

  /// Has every silent `render` tell `observer` how the sources are heard. The runs of one source
  /// come in order of time. `observer` must outlive those renders.
  void observe_runs(RunObserver& observer) { run_observer_ = &observer; }

  /// The frame from which the context is silent; empty while any source plays or has sound in
  /// flight. The frame lies in the future while an effect rings out or the room's tail decays.
  [[nodiscard]] std::optional<Frame> quiet_from() const {
    const std::optional<Frame> sources = busy_.quiet_from();
    if (!sources) return std::nullopt;
    return std::max(*sources > 0 ? *sources + environment_.site->tail_frames() : 0,
                    rack_.quiet_from());
  }

  /// See Emitter::leave_out.
  void leave_out(al::SourceName source, const propagation::Components& components,
                 const std::optional<acoustics::Mirror>& kept = {}) {
    emitter_of(source)->leave_out(components, kept);
  }

  /// Adds the frames [from, to) of sound that is made outside the engine to the mixer's block.
  using Addition = std::function<void(Frame from, Frame to, mixer::Mixer& mixer)>;
  /// Has every audible `render` call `addition`.
  void set_addition(Addition addition) { addition_ = std::move(addition); }

  /// Whether anything of a source is sounding or in flight.
  bool is_busy(al::SourceName source) { return emitter_of(source)->is_busy(); }

  /// Whether a source plays in a loop that no command in flight will end.
  bool loops_for_ever(al::SourceName source) { return emitter_of(source)->loops_for_ever(clock()); }

 private:
  Pooled<Emitter>& emitter_of(al::SourceName name) {
    return emitters_[static_cast<std::size_t>(name) - 1];
  }
  [[nodiscard]] bool is_suspended() const { return frames_to_suspension_ <= 0; }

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
  // The Renderer handles notes, and the creation and destruction of contexts.
  static void act(al::SourceName /*source*/, const al::Note& /*action*/) {}
  static void act(al::SourceName /*source*/, const al::CreateContext& /*action*/) {}
  static void act(al::SourceName /*source*/, const al::DestroyContext& /*action*/) {}

  /// Lets the commanded listener, world and slots be heard, unless updates are deferred.
  void publish();

  al::ContextName name_;
  EmitterEnvironment environment_;
  Frame frames_to_suspension_ = kNever;

  al::ContextState commanded_;              ///< the listener and world as the program has set them
  std::uint64_t commanded_jumps_ = 0;       ///< becomes Surroundings::jumps at `publish`
  std::uint64_t commanded_switches_ = 0;    ///< becomes Surroundings::switches at `publish`
  bool unpublished_ = false;                ///< whether anything commanded awaits `publish`
  propagation::Surroundings surroundings_;  ///< the listener and world as heard
  ObjectPool emitter_memory_;               ///< unused in real time, which has memory of its own
  std::pmr::vector<Pooled<Emitter>> emitters_;   ///< by source name, from 1
  std::pmr::vector<al::SourceName> unreported_;  ///< sources for the next `report`
  Addition addition_;
  EffectRack rack_;
  TailRack tails_;
  BusyEmitters busy_;
  PlayObserver play_observer_;
  RunObserver* run_observer_ = nullptr;
};

}  // namespace earshot::engine
