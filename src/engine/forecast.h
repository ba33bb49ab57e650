#pragma once

#include "engine/path_player.h"

namespace earshot::engine {

/// Predicts a source's transport as its program must see it. The transport is whether the source is
/// playing, paused or stopped, and where.
///
/// With distance delay, a command travels with the sound along a path to the listener. Until it
/// arrives, it is "in flight". But the program must read back its effect at once. So the forecast
/// is the state that has arrived, with every command in flight applied on top. The result is
/// cached, so each command is applied once however often the program asks.
class Forecast {
 public:
  /// The predicted state. `frame` is the next frame to be rendered. `commands` is the source's log
  /// of commands, and `player` plays the path over which they arrive.
  const PlayState& at(Frame frame, const PathPlayer& player,
                      const Backlog<propagation::SentCommand>& commands);

  /// Whether a command at or after the log's index `index` sets the playback position.
  [[nodiscard]] bool moves_from(std::int64_t index) const { return moved_at_ >= index; }

  /// Empties the cache, which also releases its playlist.
  void clear() {
    end_ = 0;
    state_.playlist.reset();
  }

 private:
  PlayState state_;
  std::int64_t end_ = 0;        ///< the end index of the commands applied to `state_`
  std::int64_t moved_at_ = -1;  ///< the index of the last of them that set the position
  std::int64_t endings_ = 0;    ///< PathPlayer::endings when the cache was filled
};

}  // namespace earshot::engine
