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
    if (source.stop) starts_and_stops_.push({*source.stop, Cue::Kind::stop, index});
  }
  events_.reserve(scene.events.size());
  for (int index = static_cast<int>(scene.events.size()); index-- > 0;)
    events_.push_back({scene.events[index].frame, Cue::Kind::event, index});
  if (!std::ranges::is_sorted(events_, ActsLater())) std::ranges::sort(events_, ActsLater());
}

Frame Agenda::next_frame() const {
  return std::min(starts_and_stops_.empty() ? kNever : starts_and_stops_.top().frame,
                  events_.empty() ? kNever : events_.back().frame);
}

Cue Agenda::take() {
  if (!events_.empty() &&
      (starts_and_stops_.empty() || ActsLater()(starts_and_stops_.top(), events_.back()))) {
    const Cue event = events_.back();
    events_.pop_back();
    return event;
  }
  const Cue cue = starts_and_stops_.top();
  starts_and_stops_.pop();
  if (cue.kind == Cue::Kind::start) add_next_start(cue.index);
  return cue;
}

void Agenda::add_next_start(int source) {
  if (const std::optional<Frame> start = starts_[source].next())
    starts_and_stops_.push({*start, Cue::Kind::start, source});
}

Frame last_cue_of(const scene::Scene& scene) {
  Frame last = 0;
  for (const scene::Source& source : scene.sources)
    last = std::max({last, source.starts.last().value_or(0), source.stop.value_or(0)});
  for (const scene::Event& event : scene.events) last = std::max(last, event.frame);
  return last;
}

}  // namespace earshot::player
