#include "engine/forecast.h"

#include <utility>

namespace earshot::engine {

const PlayState& Forecast::at(Frame frame, const PathPlayer& player,
                              const Backlog<propagation::SentCommand>& commands) {
  const bool has_ended = std::exchange(endings_, player.endings()) != player.endings();
  // Start again from the player's state if a sound has played to its end, which the cache could not
  // foresee, or if every cached command has arrived. The path's cursor is the first command in
  // flight.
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
  // Unless a command in flight sets the position, it is the position that is being heard.
  if (!moves_from(player.path().cursor())) state_.transport.position = player.position_at(frame);
  return state_;
}

}  // namespace earshot::engine
