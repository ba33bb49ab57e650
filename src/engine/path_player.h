#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "engine/play_state.h"
#include "engine/render_context.h"
#include "engine/segment_planner.h"
#include "engine/voice_options.h"
#include "engine/watch.h"
#include "propagation/path.h"

namespace earshot::engine {

/// Converts a wait of `frames` to a sample rate that is `rate_ratio` times as high. The result is
/// capped, so that adding it to a frame cannot overflow.
inline Frame wait_at_new_rate(Frame frames, double rate_ratio) {
  return static_cast<Frame>(std::min(std::ceil(static_cast<double>(frames) * rate_ratio),
                                     static_cast<double>(kNever) / 2));
}

/// Plays what arrives over one path from a source to the listener.
///
/// Its propagation::Path says when each of the source's commands arrives and what is heard. With
/// distance delay, a command is "in flight" until then. The player has a transport of its own,
/// which is the state of playing, paused or stopped that results from the arrived commands. It also
/// owns the mixer's voices: at most one that is playing, and any number of releases. A release is a
/// voice's last few frames, which fade out after a cut or ring out after the sound's end.
class PathPlayer {
 public:
  /// `log` has the source's commands and its changes of attributes. `log`, `options` and `geometry`
  /// must outlive the player. `arrived`, `state` and `routing` are the outcome of all that came
  /// before the log's first entry.
  PathPlayer(const propagation::SourceLog& log, const VoiceOptions& options,
             const propagation::Geometry& geometry, const al::Properties& arrived, PlayState state,
             mixer::Routing routing, std::pmr::memory_resource* memory);

  // Call one of these after each addition to the log. If no sound is playing or in flight, the
  // addition takes effect at once.
  void note_change() {
    if (!is_playing() && !has_commands()) path_.arrive_until_next_command();
  }
  void note_command();

  /// Whether a change that is made at `now` would be heard from `now` on, with nothing before it.
  /// Such a change need not go through the log, and can be given to `take_change`.
  [[nodiscard]] bool hears_at_once(Frame now) const {
    return is_steady() && !options_->delayed && voice_->segment_end() == now;
  }
  void take_change(al::Attribute attribute, const al::Setting& setting) {
    path_.history().apply(attribute, setting);
  }

  /// The fader is the gain of a scene's bus. It acts at once, and so does not go through the log.
  void set_fader(const al::Setting& fader) { path_.history().set_fader(fader); }

  /// Re-initialises the distance delay after the source or the listener has jumped.
  void reset_delay() { path_.history().reset_delay(); }

  /// Destroys every voice, because the output's format is about to change. A sound that was playing
  /// gets a new voice at the next `prepare`. `rate_ratio` is the new sample rate over the old.
  void drop_voices(Frame frame, double rate_ratio);

  /// Forgets the commands from the log's index `index` on, which have left the log.
  void drop_commands_from(std::int64_t index);

  /// Replaces the voice if the options have changed, and schedules the log's new commands.
  void prepare(Frame frame, const RenderContext& context);

  /// Plays the frames [from, to) into `output`, or silently if `output` is null.
  void render(Frame from, Frame to, const RenderContext& context, mixer::Output* output);

  /// Whether a player that `hears_at_once` has a plain source, whose voice is only panned. Such a
  /// player can plan its next tick ahead of `render`, with `hear_tick` and then `begin_tick`.
  [[nodiscard]] bool is_plain(const propagation::Surroundings& surroundings) const {
    return voice_->is_only_panned() &&
           propagation::is_plain(path_.history().arrived(), path_.geometry(), surroundings);
  }
  void hear_tick(const propagation::Surroundings& surroundings,
                 propagation::PlainlyHeard& heard) const {
    hear_plainly(path_.history().arrived(), path_.geometry(), surroundings, heard);
  }
  void begin_tick(const propagation::PlainlyHeard& heard);

  /// Adds what the next `render` of `frames` frames is likely to read.
  void list_memory(Frame frames, WorkingSet& memory) const {
    const al::Properties& arrived = path_.history().arrived();
    memory.add_between(this, &arrived);
    arrived.list_memory(memory);
    if (voice_) voice_->list_memory(frames, memory);
  }

  [[nodiscard]] const propagation::Path& path() const { return path_; }

  /// The outcome of the commands that have arrived. Its position is stale while a voice plays; use
  /// `position_at`.
  [[nodiscard]] const PlayState& state() const { return state_; }
  [[nodiscard]] sound::Position position_at(Frame frame) const {
    return voice_ ? voice_->position_at(frame) : state_.transport.position;
  }
  /// The routing of the latest voice.
  [[nodiscard]] mixer::Routing routing() const { return mode_.routing; }
  /// How many times a sound has played to its end.
  [[nodiscard]] std::int64_t endings() const { return endings_; }

  [[nodiscard]] bool is_sounding() const { return is_playing() || !releases_.empty(); }
  [[nodiscard]] bool is_busy() const { return is_sounding() || has_commands(); }

  /// The frame after the last one that has sounded, fade-outs included.
  [[nodiscard]] Frame quiet_from() const { return quiet_from_; }

  /// What was heard at `frame`, which must be the last frame rendered. Empty if the source did not
  /// sound at that frame.
  [[nodiscard]] std::optional<propagation::Heard> observe(
      Frame frame, const propagation::Surroundings& surroundings) const;

  /// Whether a voice is playing with no command or change in flight, so that all that can happen is
  /// the end of its sound.
  [[nodiscard]] bool is_steady() const {
    return voice_ && !has_commands() && !path_.history().has_changes();
  }

  /// Appends to `watch.seen` what was heard at each of `watch.frames`, all of which were rendered
  /// while `is_steady`.
  void observe_steady(const Watch& watch, const propagation::Surroundings& surroundings);

 private:
  /// How the next voice begins. The defaults suit a sound that has lost its voice in mid-play: it
  /// goes on at once, with a fade-in.
  struct Start {
    Frame frame = -1;
    double late = 0;  ///< the fraction of a frame by which `frame` is after the true start
    bool fades_in = true;
    Frame emission_frame = -1;  ///< when a scheduled start leaves the source; -1 for other starts
  };

  [[nodiscard]] bool has_commands() const { return path_.has_commands(); }
  [[nodiscard]] bool is_playing() const {
    return state_.transport.state == al::SourceState::playing;
  }
  [[nodiscard]] bool is_spatialised() const { return mode_.routing == mixer::Routing::spatialised; }
  [[nodiscard]] bool has_delay() const {
    return options_->delayed && !path_.geometry().feeds_traced_tail;
  }
  [[nodiscard]] mixer::VoiceMode mode_for(const sound::Playlist& playlist) const;
  [[nodiscard]] propagation::Travel travel() const;
  [[nodiscard]] bool is_delayed(const propagation::SentCommand& command,
                                const PlayState& before) const;

  void schedule(Frame frame, const RenderContext& context);
  void ring_in(Frame earliest, Frame sent, const propagation::Arrival& arrival,
               const PlayState& state, const RenderContext& context);
  void execute(Frame frame, const RenderContext& context);
  void note_play(Frame frame, const propagation::SentCommand& command, bool resumes);
  Frame await_start(Frame frame, const RenderContext& context);
  void start_voice(Frame frame, const RenderContext& context);
  Frame play_ticks(Frame from, Frame to, const RenderContext& context, mixer::Output* output);
  void report_run(Frame from, Frame stop, Frame first_read, const propagation::HeardTicks& ticks,
                  const mixer::Segments& segments, const RenderContext& context);
  void note_played(Frame from, Frame end);
  void run_dry(const sound::Position& position);
  void release_voice();

  const VoiceOptions* options_;
  PlayState state_;
  mixer::VoiceMode mode_;  ///< of the latest voice
  std::pmr::vector<mixer::Voice> releases_;
  Frame sounded_until_ = -1;  ///< the frame after the last that a voice played, releases aside
  std::optional<mixer::Voice> voice_;
  SegmentPlanner planner_;
  propagation::Path path_;
  std::int64_t prepared_ = 0;  ///< the end index of the log's commands at the last `prepare`
  Start start_;
  Frame play_sent_ = 0;              ///< see HeardRun
  bool is_play_unreported_ = false;  ///< whether the next HeardRun begins a play
  std::int64_t endings_ = 0;
  Frame quiet_from_ = 0;
};

}  // namespace earshot::engine
