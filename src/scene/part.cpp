#include "scene/part.h"

#include <map>
#include <utility>

namespace earshot::scene {

// The scene is copied whole and then thinned, so that a new member of Scene reaches every part.
// Members that grow with the number of sources are dropped here, once: copying them for each of
// many parts would take quadratic time.
PartMaker::PartMaker(const Scene& whole)
    : whole_(&whole),
      without_sources_(whole),
      events_(std::exchange(without_sources_.events, {})),
      own_events_(whole.sources.size()) {
  without_sources_.sources = std::vector<Source>();
  if (!whole.calls) without_sources_.sounds = std::vector<Sound>();
  without_sources_.expectations.clear();
  without_sources_.inputs.clear();
  without_sources_.track_starts.clear();
  without_sources_.meaning.clear();
  without_sources_.values.clear();
  without_sources_.output.device.limiter = false;
  for (int index = 0; index < std::ssize(events_); ++index) {
    if (events_[index].target != al::kSource) listener_and_world_events_.push_back(index);
    for (const int source : std::exchange(events_[index].sources, {}))
      own_events_[source].push_back(index);
  }
}

Scene PartMaker::part(std::span<const int> sources) const {
  Scene part = without_sources_;
  std::map<int, std::vector<int>> sources_by_event;  // a map keeps the events in the file's order
  for (const int event : listener_and_world_events_) sources_by_event.try_emplace(event);
  for (const int source : sources) {
    for (const int event : own_events_[source])
      sources_by_event[event].push_back(static_cast<int>(part.sources.size()));
    part.sources.push_back(whole_->sources[source]);
  }
  for (auto& [event, its_sources] : sources_by_event)
    part.events.emplace_back(events_[event]).sources = std::move(its_sources);
  return part;
}

Scene PartMaker::part(const Group& group) const {
  Scene result = part(group.sources);
  for (std::size_t i = 0; i < group.sources.size(); ++i) {
    if (const auto muted = group.muted_sounds.find(group.sources[i]);
        muted != group.muted_sounds.end())
      result.sources[i].muted_sounds = muted->second;
  }
  return result;
}

}  // namespace earshot::scene
