#pragma once

#include "engine/path_player.h"

namespace earshot::engine {

/// A source's transport as its program sees it: what a path has heard, then every command that is
/// still on its way. Each command is worked in once, however often this is asked.
class Forecast {
 public:
  /// `frame` is the next to be rendered.
  const PlayState& at(Frame frame, const PathPlayer& player,
                      const Backlog<propagation::SentCommand>& commands);

  /// Whether a command from `index` on sets the position.
  [[nodiscard]] bool moves_from(std::int64_t index) const { return moved_at_ >= index; }

  /// Forgets the commands, and lets go of their playlist.
  void clear() {
    end_ = 0;
    state_.playlist.reset();
  }

 private:
  PlayState state_;
  std::int64_t end_ = 0;        ///< of the commands that are in `state_`
  std::int64_t moved_at_ = -1;  ///< the last of them that sets the position
  std::int64_t endings_ = 0;
};

}  // namespace earshot::engine
