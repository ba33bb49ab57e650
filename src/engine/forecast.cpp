#include "engine/forecast.h"

#include <utility>

namespace earshot::engine {

const propagation::PlayState& Forecast::at(Frame frame, const Path& path,
                                           const Backlog<propagation::SentCommand>& commands) {
  const bool has_ended = std::exchange(endings_, path.endings()) != path.endings();
  if (has_ended || end_ <= path.cursor()) {
    state_ = path.state();
    end_ = path.cursor();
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
  if (!moves_from(path.cursor())) state_.transport.position = path.position_at(frame);
  return state_;
}

}  // namespace earshot::engine
