#include "al/busy_sources.h"

#include <algorithm>
#include <utility>

namespace earshot::al {

void BusySources::note(SourceName name, Source& source) {
  if (!source.playback().is_busy()) return;
  Group& group = group_of(name);
  // Deleted sources that had this name come before the one that has it now.
  const auto after = std::ranges::upper_bound(group, name, {}, &Entry::name);
  if (after != group.begin() && std::prev(after)->source == &source) return;
  group.insert(after, {name, &source, nullptr});
  ++count_;
}

void BusySources::adopt(SourceName name, std::unique_ptr<Source> source) {
  Group& group = group_of(name);
  const auto entry = std::ranges::find(group, source.get(), &Entry::source);
  if (entry != group.end()) entry->deleted = std::move(source);
}

void BusySources::render(Frame from, Frame to, const Stage& stage, mixer::Mixer* mixer) {
  std::array<int, mixer::Mixer::kGroups> numbers{};
  std::size_t used = 0;
  for (int number = 0; number < mixer::Mixer::kGroups; ++number) {
    if (!groups_[number].empty()) numbers[used++] = number;
  }
  const std::span<const int> filled(numbers.data(), used);
  // Noted by the thread that has the sources in its cache.
  std::array<bool, mixer::Mixer::kGroups> has_idle{};
  const auto play = [&](int number, mixer::Output* bus) {
    for (const Entry& entry : groups_[number]) {
      Playback& playback = entry.source->playback();
      playback.render(from, to, entry.source->properties(), stage, bus);
      if (!playback.is_busy()) has_idle[number] = true;
    }
  };
  if (mixer != nullptr) {
    mixer->add(from, filled, count_,
               [&play](int number, mixer::Output& bus) { play(number, &bus); });
  }
  for (const int number : filled) {
    if (mixer == nullptr) play(number, nullptr);
    if (has_idle[number]) drop_idle(groups_[number]);
  }
}

void BusySources::drop_idle(Group& group) {
  count_ -= std::erase_if(group, [this](const Entry& entry) {
    const Playback& playback = entry.source->playback();
    quiet_from_ = std::max(quiet_from_, playback.quiet_from());
    return !playback.is_busy();
  });
}

std::vector<Observation> BusySources::observe(Frame frame, const Surroundings& surroundings) const {
  // A sound that ended with that frame is still here, since it rings out.
  std::vector<Observation> observations;
  for (const Group& group : groups_) {
    for (const Entry& entry : group) {
      if (entry.deleted) continue;
      if (const auto heard = entry.source->playback().observe(frame, surroundings)) {
        observations.push_back({entry.name, *heard});
      }
    }
  }
  std::ranges::sort(observations, {}, &Observation::source);
  return observations;
}

}  // namespace earshot::al
