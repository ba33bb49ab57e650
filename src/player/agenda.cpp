#include "player/agenda.h"

#include <algorithm>

namespace earshot::player {

std::vector<Cue> agenda_of(const scene::Scene& scene) {
  std::vector<Cue> agenda;
  for (int index = 0; index < std::ssize(scene.sources); ++index) {
    const scene::Source& source = scene.sources[index];
    if (source.start) agenda.push_back({*source.start, Cue::Kind::start, index});
    for (const Frame start : source.restarts) agenda.push_back({start, Cue::Kind::start, index});
    if (source.stop) agenda.push_back({*source.stop, Cue::Kind::stop, index});
  }
  for (int index = 0; index < std::ssize(scene.events); ++index)
    agenda.push_back({scene.events[index].frame, Cue::Kind::event, index});
  std::ranges::stable_sort(agenda, {}, &Cue::frame);
  return agenda;
}

}  // namespace earshot::player
