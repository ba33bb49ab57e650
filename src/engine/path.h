#pragma once

#include <optional>
#include <vector>

#include "engine/render_context.h"
#include "engine/segment_planner.h"
#include "engine/watch.h"
#include "propagation/arrival.h"

namespace earshot::engine {

/// One way from a source to the listener. It reads the source's log at once or, with distance
/// delay, after its own travel time, and turns what arrives into a voice.
class Path {
 public:
  /// `log` and `geometry` must outlive this. `arrived` and `state` have all before the log's start.
  Path(const propagation::SourceLog& log, const propagation::Geometry& geometry,
       const al::Properties& arrived, propagation::PlayState state, mixer::Routing routing,
       std::pmr::memory_resource* memory);

  // Each of these follows an addition to the log. With no sound on its way, it arrives at once.
  void note_change();
  void note_command();

  /// Re-initialises the delay, after a jump.
  void forget_path() { history_.forget_path(); }

  /// Lets go of every voice, as the output is about to change. One that was playing starts again.
  /// `stretch` is the new rate over the old.
  void drop_voices(Frame frame, double stretch);

  /// Forgets the arrivals of the commands from `index` on, which have left the log.
  void drop_commands_from(std::int64_t index);

  /// Follows the log's options, and looks at its new commands.
  void prepare(Frame frame, const RenderContext& context);

  /// Plays [from, to) into `output`, or silently if that is null.
  void render(Frame from, Frame to, const RenderContext& context, mixer::Output* output);

  /// Whether a prepared command is known to arrive at `frame`.
  [[nodiscard]] bool arrives_at(std::int64_t index, Frame frame) const {
    return index - next_ < std::ssize(arrivals_) && arrivals_[index - next_].frame <= frame;
  }

  /// The index of the first command that is still on its way.
  [[nodiscard]] std::int64_t cursor() const { return next_; }
  [[nodiscard]] bool has_commands() const { return next_ < log_->commands.end_index(); }
  [[nodiscard]] const propagation::History& history() const { return history_; }

  /// What the commands that have arrived have made; its position is not kept up.
  [[nodiscard]] const propagation::PlayState& state() const { return state_; }
  [[nodiscard]] sound::Position position_at(Frame frame) const {
    return voice_ ? voice_->position_at(frame) : state_.transport.position;
  }
  /// Of the last voice.
  [[nodiscard]] mixer::Routing routing() const { return mode_.routing; }
  /// How often the sound has ended by itself.
  [[nodiscard]] std::int64_t endings() const { return endings_; }

  [[nodiscard]] bool is_sounding() const { return is_playing() || !tails_.empty(); }
  [[nodiscard]] bool is_busy() const { return is_sounding() || has_commands(); }

  /// The frame after the last that has sounded, fades included.
  [[nodiscard]] Frame quiet_from() const { return quiet_from_; }

  /// What was heard at `frame`, the last one rendered; empty if the source did not sound there.
  [[nodiscard]] std::optional<propagation::Heard> observe(
      Frame frame, const propagation::Surroundings& surroundings) const;

  /// Whether it sounds, and nothing but the end of its sound can happen to it.
  [[nodiscard]] bool is_steady() const {
    return voice_ && !has_commands() && !history_.has_changes();
  }

  /// The same as `observe`, at frames that were rendered while it was steady.
  void observe_steady(const Watch& watch, const propagation::Surroundings& surroundings);

 private:
  /// How the next voice begins. By default, sound that lost its voice goes on at once.
  struct Start {
    Frame frame = -1;
    double late = 0;  ///< see Arrival
    bool fades_in = true;
    Frame leaves = -1;  ///< the source, for a start that waits
  };

  [[nodiscard]] bool is_playing() const {
    return state_.transport.state == al::SourceState::playing;
  }
  [[nodiscard]] bool is_placed() const { return mode_.routing == mixer::Routing::placed; }
  [[nodiscard]] mixer::VoiceMode mode_for(const sound::Playlist& playlist) const;
  [[nodiscard]] propagation::Travel travel() const;
  [[nodiscard]] bool travels(const propagation::SentCommand& command,
                             const propagation::PlayState& before) const;

  void schedule(Frame frame, const RenderContext& context);
  [[nodiscard]] Frame undisturbed_until(Frame from, Frame to,
                                        const propagation::Surroundings& surroundings) const;
  void ring_in(Frame earliest, Frame sent, const propagation::Arrival& arrival,
               const propagation::PlayState& state, const RenderContext& context);
  void execute(Frame frame, const RenderContext& context);
  void note_play(Frame frame, const propagation::SentCommand& command, bool resumes);
  Frame await_start(Frame frame, const RenderContext& context);
  void start_voice(Frame frame, const RenderContext& context);
  Frame play_ticks(Frame from, Frame to, const propagation::Surroundings& surroundings,
                   mixer::Output* output);
  void note_played(Frame from, Frame end);
  void run_dry(const sound::Position& position);
  void retire_voice();

  const propagation::SourceLog* log_;
  std::int64_t next_ = 0;
  std::int64_t prepared_ = 0;  ///< the end of the commands at the last `prepare`
  propagation::PlayState state_;
  mixer::VoiceMode mode_;  ///< of the last voice
  std::pmr::vector<mixer::Voice> tails_;
  Frame sounded_until_ = -1;
  std::optional<mixer::Voice> voice_;
  SegmentPlanner planner_;
  propagation::History history_;
  std::pmr::vector<propagation::Arrival>
      arrivals_;  ///< of the next commands; each is fixed shortly before
  Start start_;
  std::int64_t endings_ = 0;
  Frame quiet_from_ = 0;
};

}  // namespace earshot::engine
