#include "al/transport.h"

#include <algorithm>
#include <utility>

namespace earshot::al {

using enum SourceState;

Transport::Outcome Transport::apply(const TransportCommand& command, Frame begin) {
  switch (command.kind) {
    case TransportCommand::Kind::play:
      ran_dry = false;
      if (std::exchange(state, playing) == paused) return resume(begin);
      return move_to(std::exchange(next_offset, std::nullopt).value_or(begin), begin);
    case TransportCommand::Kind::play_nothing: halt(stopped); break;
    case TransportCommand::Kind::pause: pause(command.was_playing, begin); break;
    case TransportCommand::Kind::stop: halt(state == initial ? initial : stopped); break;
    case TransportCommand::Kind::rewind: halt(initial); break;
    case TransportCommand::Kind::seek:
      if (is_active()) return move_to(command.offset, begin);
      next_offset = command.offset;
      return Outcome::none;
    case TransportCommand::Kind::loop: looping = command.looping; return Outcome::none;
  }
  return Outcome::silence;
}

void Transport::run_dry(const sound::Position& end) {
  halt(stopped);
  ran_dry = true;
  position = end;
}

void Transport::halt(SourceState next) {
  state = next;
  ran_dry = false;
  next_offset.reset();
}

/// Pauses a playing transport, or one that ran dry too late for the program to know (see
/// `run_dry`). A seek that was made since it ran dry then takes effect.
void Transport::pause(bool was_playing, Frame begin) {
  if (state != playing && !(ran_dry && was_playing)) return;
  state = paused;
  ran_dry = false;
  if (const auto offset = std::exchange(next_offset, std::nullopt)) move_to(*offset, begin);
}

/// Ends a pause. The sound starts afresh only if none of it had been played.
Transport::Outcome Transport::resume(Frame begin) {
  if (position.reached() > begin) return Outcome::join;
  // A stream whose played buffers have been unqueued is at the beginning of its playlist, but in
  // the middle of its sound. Its playlist's first frame has then moved on from `first` to `begin`.
  const bool midstream = begin > first;
  if (midstream && position.reached() == begin) return Outcome::join;
  move_to(begin, begin);
  return midstream ? Outcome::join : Outcome::start;
}

Transport::Outcome Transport::move_to(Frame offset, Frame begin) {
  position = {std::max(offset, begin)};
  first = begin;
  if (state == paused) return Outcome::none;
  return position.frame == begin ? Outcome::start : Outcome::join;
}

}  // namespace earshot::al
