#pragma once

#include <bitset>
#include <memory>
#include <vector>

#include "engine/path_set.h"
#include "engine/source_tail.h"
#include "errors/cancellation.h"

namespace earshot::engine {

/// What the emitters of a context share. It must outlive them.
struct EmitterEnvironment {
  const propagation::Site* site;
  std::pmr::memory_resource* memory;
  /// Whether the program's calls run on another thread than the renderer, as they do on a real-time
  /// device. That thread cannot ask for reports, so emitters write them unasked.
  bool is_concurrent;
  Timing timing;
  const Cancellation* cancellation;
};

/// The renderer's counterpart of one OpenAL source. It takes the source's commands, each at its
/// frame, passes them to the source's paths to the listener, and reports back how far the source
/// has played.
///
/// A path is the direct sound or one reflection. With distance delay, a command is "in flight"
/// until it has reached the listener along a path. `now` is always the next frame to be rendered.
class Emitter final : public al::Reporter {
 public:
  Emitter(std::shared_ptr<al::Progress> progress, const EmitterEnvironment& environment);
  ~Emitter() override;
  Emitter(const Emitter&) = delete;
  Emitter& operator=(const Emitter&) = delete;

  /// Carries out one action. While the program defers its updates, an attribute that it sets on a
  /// busy source is not heard until `apply_deferred`. Automations, which carry a scene's tracks,
  /// are never deferred.
  void take(Frame now, const al::SourceAction& action);
  void apply_deferred(Frame now);

  /// Schedules an action, to be carried out at `frame`, which lies within the next `render` or at
  /// its end. `action` must stay alive until then.
  void expect(Frame frame, const al::SourceAction& action) {
    expected_.push_back({frame, &action});
  }

  /// Stops playing these components of the source's sound, which the caller has no need of.
  /// The main path stays, unheard, with its sends to effects and to a shared tail. Call this before
  /// the source first plays. If `kept` is given, the paths of that image source stay too.
  void leave_out(const propagation::Components& components,
                 const std::optional<acoustics::Mirror>& kept);

  /// Gives the source a traced tail, its own late reverberation, with this seed.
  void add_tail(std::uint64_t seed) { tail_ = std::make_unique<SourceTail>(seed, newest_); }

  /// Re-initialises the distance delay after the source or the listener has jumped to a new
  /// position.
  void reset_delay();
  /// Destroys every voice, because the output's format is about to change. `rate_ratio` is the new
  /// sample rate over the old.
  void drop_voices(Frame now, double rate_ratio);

  /// Frees the paths until the next transport command, if no sound is on them. In a room they are
  /// most of an emitter's memory. Real-time emitters keep their paths allocated.
  void free_paths_if_idle();

  /// The player of the source's only path, brought up to date for a `render` from `now`, if that
  /// will begin with a tick of a plain voice and has nothing to do before it. Otherwise null.
  PathPlayer* plain_player(Frame now, const propagation::Surroundings& surroundings);

  /// Plays the frames [from, to) into `output`, or silently if `output` is null.
  void render(Frame from, Frame to, const RenderContext& context, mixer::Output* output);

  /// Renders likewise, and records what is heard at the frames of `watch`.
  void render(Frame from, Frame to, const RenderContext& context, mixer::Output* output,
              const Watch& watch);

  /// Adds what the next `render` of `frames` frames is likely to read.
  void list_memory(Frame frames, WorkingSet& memory) const;

  /// Writes the source's progress for the state machine, if it has changed since the last report.
  void report() override;
  [[nodiscard]] bool has_unreported_commands() const {
    return commands_reported_ != commands_taken_;
  }

  /// Whether anything is sounding or in flight.
  [[nodiscard]] bool is_busy() const { return busy_; }

  /// Whether the source's traced tail still sounds. That alone does not make the emitter busy.
  [[nodiscard]] bool is_ringing() const { return tail_ && tail_->is_ringing(); }

  /// Whether a source that was stopped at `now` will not be heard again.
  [[nodiscard]] bool is_silent_for_good(Frame now) const {
    return outgoing_.empty() && !is_ringing() && (!paths_ || paths_->has_only_commands_of(now));
  }

  /// Whether the source plays in a loop that no command in flight will end.
  bool loops_for_ever(Frame now) { return paths_ && paths_->loops_for_ever(now); }

  /// The frame after the last one that has sounded, fade-outs included.
  [[nodiscard]] Frame quiet_from() const {
    return std::max(quiet_from_, paths_ ? paths_->quiet_from() : 0);
  }

  /// The effect slots that the source has ever sent to, by index.
  [[nodiscard]] const std::bitset<al::kMaxSlots>& slots_fed() const { return slots_fed_; }

  /// What was heard over the main path (the direct sound) at `frame`, which must be the last frame
  /// rendered.
  [[nodiscard]] std::optional<propagation::Heard> observe(
      Frame frame, const propagation::Surroundings& surroundings) const {
    return paths_ ? paths_->direct().observe(frame, surroundings) : std::nullopt;
  }

 private:
  struct Expected {
    Frame frame;
    const al::SourceAction* action;
  };

  [[nodiscard]] bool is_deferring() const { return environment_->timing.deferring && busy_; }

  /// Whether `prepare` has nothing to do.
  [[nodiscard]] bool is_prepared_for(const propagation::Surroundings& surroundings) const {
    return !unprepared_ && switches_seen_ == surroundings.switches;
  }

  void make_paths();
  void set(Frame now, const al::SetSource& change);
  void set_or_defer(Frame now, const al::SetSource& change);
  void apply(Frame now, const al::SetSource& change);
  void send_moves(Frame now, bool at_once = false);
  void control(Frame now, const al::ControlSource& control);
  void prepare(Frame now, const RenderContext& context);
  void prepare_as(const al::Properties& source, Frame now, const RenderContext& context);
  void play(Frame from, Frame to, const RenderContext& context, mixer::Output* output);
  void play_outgoing(Frame from, Frame to, const RenderContext& context, mixer::Output* output);

  // The members up to `newest_` are read for every block.
  const EmitterEnvironment* environment_;
  Pooled<PathSet> paths_;  ///< null while freed; `idle_` then holds the paths' state
  bool busy_ = false;
  bool unprepared_ = true;   ///< whether `prepare` has work to do
  bool has_played_ = false;  ///< since the last report
  /// Which of position, velocity and direction have a new constant value in `newest_` that the
  /// paths have yet to be sent, by attribute. Games set these for every source between two blocks,
  /// when the paths are not in the cache. So they are sent with the next block, at the same frame.
  std::bitset<3> moves_;
  /// Surroundings::switches at the last `prepare`. It counts the changes that may turn distance
  /// delay on or off.
  std::uint64_t switches_seen_ = 0;
  bool is_reset_deferred_ = false;  ///< whether a `reset_delay` waits for `apply_deferred`
  std::pmr::vector<al::SetSource> deferred_;  ///< the last deferred value of each attribute
  std::pmr::vector<Expected> expected_;       ///< the actions given to `expect`
  /// Earlier paths that still have sound in flight, from before the source was reused for an
  /// unspatialised sound.
  std::pmr::vector<Pooled<PathSet>> outgoing_;
  std::unique_ptr<SourceTail> tail_;  ///< null unless the room's tail is traced
  al::Properties newest_;             ///< the attributes as last set, without those in `deferred_`
  /// The site's paths that remain after `leave_out`; empty if the source has them all.
  std::vector<propagation::Geometry> own_geometries_;
  std::shared_ptr<al::Progress> progress_;
  std::int64_t commands_taken_ = 0;
  std::int64_t commands_reported_ = 0;
  Frame quiet_from_ = 0;  ///< of paths that have been freed
  std::bitset<al::kMaxSlots> slots_fed_;
  IdlePaths idle_;
};

}  // namespace earshot::engine
