#pragma once

#include <span>
#include <vector>

#include "containers/pooled.h"
#include "engine/forecast.h"

namespace earshot::engine {

/// All that paths have to remember while nothing is on them.
struct RestingPaths {
  PlayState state;
  mixer::Routing routing = mixer::Routing::placed;  ///< of the last voice
  bool was_delayed = false;
  bool reset_wanted = false;
};

/// One source's log, and the paths that read it. The first is the one that a program reads back.
/// `now` is always the next frame to be rendered.
class PathSet {
 public:
  /// `geometries` must outlive this.
  PathSet(std::span<const propagation::Geometry> geometries, std::pmr::memory_resource* memory,
          const al::Properties& properties, const RestingPaths& idle);
  PathSet(const PathSet&) = delete;
  PathSet& operator=(const PathSet&) = delete;

  void send_change(Frame now, al::Attribute attribute, const al::Setting& setting);
  /// A sound that is played starts `wait` frames after the command arrives.
  void send_command(Frame now, al::ControlSource control, Frame wait);
  void reset_delay() { reset_wanted_ = true; }
  void drop_voices(Frame now, double rate_ratio);

  /// Acts on what needs all commands of a frame to be in, whatever their order was. `newest` is
  /// the source's attributes as last set. It comes before a `render` that follows a command, a
  /// reset or a change of the options.
  void prepare(Frame now, const al::Properties& newest, const RenderContext& context);

  /// Whether a sound that has no place was just played, and waits behind commands that travel.
  [[nodiscard]] bool is_unspatialised_play_blocked(Frame now) const;

  /// Moves that sound to new paths, and leaves these to end with what is in flight.
  Pooled<PathSet> split_off_unspatialised(Frame now, std::pmr::memory_resource* memory);

  /// Returns whether it is still busy.
  bool render(Frame from, Frame to, const RenderContext& context, mixer::Output* output);

  /// All but `commands_taken` and `device_frame`.
  al::Report report(Frame now);

  /// Whether anything is sounding or on its way.
  [[nodiscard]] bool is_busy() const;

  /// Empty unless new paths that were made from it would do just as these.
  [[nodiscard]] std::optional<RestingPaths> idle_state() const;

  /// Whether nothing sounds, and all that is on its way was sent at `now`.
  [[nodiscard]] bool has_only_commands_of(Frame now) const;

  /// Whether it plays in a loop that no command on its way will end.
  bool loops_for_ever(Frame now);

  /// The frame after the last that has sounded, fades included.
  [[nodiscard]] Frame quiet_from() const;

  [[nodiscard]] const PathPlayer& direct() const { return players_.front(); }
  PathPlayer& direct() { return players_.front(); }

 private:
  const PlayState& commanded(Frame now) { return forecast_.at(now, direct(), log_.commands); }
  void append(Frame now, al::ControlSource control, Frame wait = 0);
  void drop_commands_from(std::int64_t index);
  void condense(Frame now, std::int64_t first);
  void drop_arrived();

  std::pmr::vector<PathPlayer> players_;
  propagation::SourceLog log_;
  VoiceOptions options_;
  std::span<const propagation::Geometry> geometries_;
  std::int64_t located_ = 0;     ///< commands before this index have their origins
  std::int64_t new_play_ = -1;   ///< the last `play` since the last `render`
  std::int64_t last_loop_ = -1;  ///< the last command that set looping
  bool reset_wanted_;
  Forecast forecast_;
};

}  // namespace earshot::engine
