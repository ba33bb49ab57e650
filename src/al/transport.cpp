#include "al/transport.h"

#include <algorithm>
#include <utility>

namespace earshot::al {

using enum SourceState;

Transport::Effect Transport::apply(const Cue& cue) {
  switch (cue.kind) {
    case Cue::Kind::play: return play(cue);
    case Cue::Kind::pause:
      if (state == playing) state = paused;
      return Effect::silence;
    case Cue::Kind::stop: halt(state == initial ? initial : stopped); return Effect::silence;
    case Cue::Kind::rewind: halt(initial); return Effect::silence;
    case Cue::Kind::seek:
      if (is_active()) return move_to(cue.offset);
      next_offset = cue.offset;
      break;
    case Cue::Kind::loop: looping = cue.looping; break;
  }
  return Effect::none;
}

void Transport::halt(SourceState next) {
  state = next;
  playlist.reset();
  next_offset.reset();
}

Transport::Effect Transport::play(const Cue& cue) {
  if (!cue.playlist) {
    halt(stopped);
    return Effect::silence;
  }
  const bool resumes = std::exchange(state, playing) == paused;
  if (resumes) {
    return position.reached() > playlist->begin() ? Effect::join : move_to(playlist->begin());
  }
  playlist = cue.playlist;
  return move_to(std::exchange(next_offset, std::nullopt).value_or(playlist->begin()));
}

Transport::Effect Transport::move_to(Frame offset) {
  position = {std::max(offset, playlist->begin())};
  if (state == paused) return Effect::none;
  return position.frame == playlist->begin() ? Effect::start : Effect::join;
}

}  // namespace earshot::al
