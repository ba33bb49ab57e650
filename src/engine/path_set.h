#pragma once

#include <span>
#include <vector>

#include "containers/pooled.h"
#include "engine/forecast.h"

namespace earshot::engine {

/// A path is a route from a source to the listener. This is all that a source's paths have to
/// remember while no sound is on them. A PathSet that is made from this behaves exactly as the one
/// that it was taken from.
struct IdlePaths {
  PlayState state;
  mixer::Routing routing = mixer::Routing::spatialised;  ///< of the latest voice
  bool was_delayed = false;                              ///< whether distance delay was on
  bool reset_wanted = false;  ///< whether a reset of the distance delay is still to be carried out
};

/// One source's log, and a PathPlayer for each path that reads the log. The log has the changes of
/// the source's attributes, and its commands (play, stop, seek and so on). Each microphone has a
/// direct path, and one path for each reflection. The set's first path is the main path, whose
/// progress the program reads back.
///
/// With distance delay, a command is "in flight" until it has reached the listener along a path.
/// `now` is always the next frame to be rendered.
class PathSet {
 public:
  /// Makes a player for each of `geometries`, which must outlive the set.
  PathSet(std::span<const propagation::Geometry> geometries, std::pmr::memory_resource* memory,
          const al::Properties& properties, const IdlePaths& idle);
  PathSet(const PathSet&) = delete;
  PathSet& operator=(const PathSet&) = delete;

  void send_change(Frame now, al::Attribute attribute, const al::Setting& setting);
  /// Whether the set has one path, for which PathPlayer::hears_at_once is true.
  [[nodiscard]] bool hears_at_once(Frame now) const {
    return players_.size() == 1 && direct().hears_at_once(now);
  }
  /// For `play`, the sound starts `wait` frames after the command arrives.
  void send_command(Frame now, al::ControlSource control, Frame wait);
  /// Has the next `prepare` re-initialise the distance delay.
  void reset_delay() { reset_wanted_ = true; }
  /// Destroys every voice, because the output's format is about to change. `rate_ratio` is the new
  /// sample rate over the old.
  void drop_voices(Frame now, double rate_ratio);

  /// Does the work that has to wait until all commands of a frame have been sent, so that their
  /// order does not matter. `newest` is the source's attributes as last set. They give the voice
  /// options, and the position from which each new command leaves. Call it before a `render` that
  /// follows a command, a reset of the delay or a change of the options.
  void prepare(Frame now, const al::Properties& newest, const RenderContext& context);

  /// Whether an unspatialised sound was just played, which should be heard at once, but whose
  /// `play` is queued behind commands that are still in flight.
  [[nodiscard]] bool is_unspatialised_play_blocked(Frame now) const;

  /// Moves the blocked unspatialised sound to a new set, which it returns. This set is left to play
  /// what is in flight, and then to stop.
  Pooled<PathSet> split_off_unspatialised(Frame now, std::pmr::memory_resource* memory);

  /// Plays the frames [from, to) into `output`, or silently if `output` is null. Returns
  /// `is_busy()`.
  bool render(Frame from, Frame to, const RenderContext& context, mixer::Output* output);

  /// Adds what the next `render` of `frames` frames is likely to begin with.
  void list_memory(Frame frames, WorkingSet& memory) const {
    memory.add_between(this, &forecast_);
    direct().list_memory(frames, memory);
  }

  /// The source's progress. The caller fills in `commands_taken` and `device_frame`.
  al::Report report(Frame now);

  /// Whether any path is sounding or has a command in flight.
  [[nodiscard]] bool is_busy() const;

  /// What a new set would need in order to replace this one. Empty if any path is in use, or if the
  /// paths' states differ.
  [[nodiscard]] std::optional<IdlePaths> idle_state() const;

  /// Whether nothing is sounding, and every command in flight was sent at `now`.
  [[nodiscard]] bool has_only_commands_of(Frame now) const;

  /// Whether the source plays in a loop that no command in flight will end.
  bool loops_for_ever(Frame now);

  /// The frame after the last one that has sounded, fade-outs included.
  [[nodiscard]] Frame quiet_from() const;

  /// The player of the main path.
  [[nodiscard]] const PathPlayer& direct() const { return players_.front(); }
  PathPlayer& direct() { return players_.front(); }

 private:
  /// The state that the main path will have once all commands have arrived.
  const PlayState& commanded(Frame now) { return forecast_.at(now, direct(), log_.commands); }
  void append(Frame now, al::ControlSource control, Frame wait = 0);
  void drop_commands_from(std::int64_t index);
  void condense(Frame now, std::int64_t first);
  void drop_arrived();
  void render_on_threads(Frame from, Frame to, const RenderContext& context, mixer::Output& output);

  std::pmr::vector<PathPlayer> players_;
  propagation::SourceLog log_;
  VoiceOptions options_;
  std::span<const propagation::Geometry> geometries_;
  std::int64_t located_ = 0;  ///< `prepare` has set where the commands before this index left from
  std::int64_t new_play_ = -1;   ///< the index of the last `play` since the last `render`, or -1
  std::int64_t last_loop_ = -1;  ///< the index of the last command that set looping
  bool reset_wanted_;
  Forecast forecast_;
};

}  // namespace earshot::engine
