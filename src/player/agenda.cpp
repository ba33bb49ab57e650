#include "player/agenda.h"

#include <algorithm>
#include <tuple>

namespace earshot::player {

bool Agenda::ActsLater::operator()(const Cue& a, const Cue& b) const {
  const auto order_of = [](const Cue& cue) {
    return std::tuple(cue.frame, cue.kind == Cue::Kind::event, cue.index, cue.kind);
  };
  return order_of(a) > order_of(b);
}

Agenda::Agenda(const scene::Scene& scene) {
  starts_.reserve(scene.sources.size());
  for (int index = 0; index < std::ssize(scene.sources); ++index) {
    const scene::Source& source = scene.sources[index];
    starts_.emplace_back(source.starts);
    add_next_start(index);
    if (source.stop) cues_.push({*source.stop, Cue::Kind::stop, index});
  }
  for (int index = 0; index < std::ssize(scene.events); ++index)
    cues_.push({scene.events[index].frame, Cue::Kind::event, index});
}

Cue Agenda::take() {
  const Cue cue = cues_.top();
  cues_.pop();
  if (cue.kind == Cue::Kind::start) add_next_start(cue.index);
  return cue;
}

void Agenda::add_next_start(int source) {
  if (const std::optional<Frame> start = starts_[source].next())
    cues_.push({*start, Cue::Kind::start, source});
}

Frame last_cue_of(const scene::Scene& scene) {
  Frame last = 0;
  for (const scene::Source& source : scene.sources)
    last = std::max({last, source.starts.last().value_or(0), source.stop.value_or(0)});
  for (const scene::Event& event : scene.events) last = std::max(last, event.frame);
  return last;
}

}  // namespace earshot::player
