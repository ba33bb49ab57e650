#pragma once

#include <bitset>
#include <memory>
#include <vector>

#include "engine/path_set.h"
#include "errors/cancellation.h"

namespace earshot::engine {

/// What the emitters of a context have in common. It must outlive them.
struct EmitterHome {
  const propagation::Site* site;
  std::pmr::memory_resource* memory;
  bool is_concurrent;  ///< whether the state machine has another thread, which cannot ask for
                       ///< reports
  Timing timing;
  const Cancellation* cancellation;
};

/// A source on the rendering side. It takes the source's commands, each at its frame, feeds them to
/// its paths, and reports back. `now` is always the next frame to be rendered.
class Emitter final : public al::Reporter {
 public:
  Emitter(std::shared_ptr<al::Progress> progress, const EmitterHome& home);
  ~Emitter() override;
  Emitter(const Emitter&) = delete;
  Emitter& operator=(const Emitter&) = delete;

  /// While the program defers its updates, what it sets on a busy source is not heard before
  /// `release_held`. A scene's tracks are not deferred.
  void take(Frame now, const al::SourceAction& action);
  void release_held(Frame now);

  /// Keeps an action for a frame of the next `render`, or for its end. It must last until then.
  void expect(Frame frame, const al::SourceAction& action) {
    expected_.push_back({frame, &action});
  }

  void reset_delay();
  void drop_voices(Frame now, double stretch);

  /// Gives up its paths until its next command, if nothing is on them. They are most of its memory.
  void rest();

  /// Plays [from, to) into `output`, or silently if that is null.
  void render(Frame from, Frame to, const RenderContext& context, mixer::Output* output);

  /// The same, and observes it on the way.
  void render(Frame from, Frame to, const RenderContext& context, mixer::Output* output,
              const Watch& watch);

  /// Tells the state machine how far it is, if that is news.
  void report() override;
  [[nodiscard]] bool has_unreported_commands() const {
    return commands_reported_ != commands_taken_;
  }

  /// Whether anything is sounding or on its way.
  [[nodiscard]] bool is_busy() const { return busy_; }

  /// Whether a source that was stopped at `now` will not be heard again.
  [[nodiscard]] bool is_silent_for_good(Frame now) const {
    return outgoing_.empty() && (!paths_ || paths_->has_only_commands_of(now));
  }

  bool loops_for_ever(Frame now) { return paths_ && paths_->loops_for_ever(now); }

  /// The frame after the last that has sounded, fades included.
  [[nodiscard]] Frame quiet_from() const {
    return std::max(quiet_from_, paths_ ? paths_->quiet_from() : 0);
  }

  /// The slots that it has ever sent to, by index.
  [[nodiscard]] const std::bitset<al::kMaxSlots>& slots_fed() const { return slots_fed_; }

  /// What was heard by the direct path at `frame`, the last one rendered.
  [[nodiscard]] std::optional<propagation::Heard> observe(
      Frame frame, const propagation::Surroundings& surroundings) const {
    return paths_ ? paths_->direct().observe(frame, surroundings) : std::nullopt;
  }

 private:
  struct Expected {
    Frame frame;
    const al::SourceAction* action;
  };

  [[nodiscard]] bool is_holding() const { return home_->timing.holding && busy_; }

  void wake();
  void set(Frame now, const al::SetSource& change);
  void apply(Frame now, const al::SetSource& change);
  void control(Frame now, const al::ControlSource& control);
  void prepare(Frame now, const RenderContext& context);
  void prepare_as(const al::Properties& source, Frame now, const RenderContext& context);
  void play(Frame from, Frame to, const RenderContext& context, mixer::Output* output);
  void play_outgoing(Frame from, Frame to, const RenderContext& context, mixer::Output* output);

  const EmitterHome* home_;
  Pooled<PathSet> paths_;  ///< null at rest
  bool busy_ = false;
  bool unprepared_ = true;   ///< whether anything has happened that `prepare` acts on
  bool has_played_ = false;  ///< since the last report
  std::uint64_t switches_seen_ = 0;
  bool is_reset_held_ = false;
  std::pmr::vector<al::SetSource> held_;  ///< the last deferred value of each attribute
  std::pmr::vector<Expected> expected_;
  /// Sound in flight from before the source was reused for a sound that has no place.
  std::pmr::vector<Pooled<PathSet>> outgoing_;
  al::Properties newest_;  ///< without what is held
  std::shared_ptr<al::Progress> progress_;
  std::int64_t commands_taken_ = 0;
  std::int64_t commands_reported_ = 0;
  Frame quiet_from_ = 0;  ///< of paths that are gone
  std::bitset<al::kMaxSlots> slots_fed_;
  RestingPaths rest_;
};

}  // namespace earshot::engine
