#include "engine/forecast.h"

#include <utility>

namespace earshot::engine {

const PlayState& Forecast::at(Frame frame, const PathPlayer& player,
                              const Backlog<propagation::SentCommand>& commands) {
  const bool has_ended = std::exchange(endings_, player.endings()) != player.endings();
  if (has_ended || end_ <= player.path().cursor()) {
    state_ = player.state();
    end_ = player.path().cursor();
    moved_at_ = -1;
  }
  for (; end_ < commands.end_index(); ++end_) {
    using enum al::TransportCommand::Kind;
    const al::ControlSource& control = commands[end_].control;
    const bool restarts =
        control.command.kind == play && state_.transport.state != al::SourceState::paused;
    if (restarts || control.command.kind == seek) moved_at_ = end_;
    state_.apply(control);
  }
  if (!moves_from(player.path().cursor())) state_.transport.position = player.position_at(frame);
  return state_;
}

}  // namespace earshot::engine
