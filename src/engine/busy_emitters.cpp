#include "engine/busy_emitters.h"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/run_observer.h"

namespace earshot::engine {
namespace {

/// How many emitters `plan_tick` takes at once. What they read fits in the first-level cache.
constexpr std::size_t kPlannedTogether = 8;

}  // namespace

void BusyEmitters::add(al::SourceName name, Emitter& emitter) {
  Group& group = group_of(name);
  // Names are reused. Deleted sources with this name come before the source that has it at present.
  const auto after = std::ranges::upper_bound(group, name, {}, &Entry::name);
  if (after != group.begin() && std::prev(after)->emitter == &emitter) return;
  group.insert(after, {name, &emitter, nullptr});
  ++count_;
}

void BusyEmitters::adopt(al::SourceName name, Pooled<Emitter> emitter, Frame now) {
  Group& group = group_of(name);
  const auto after = std::ranges::upper_bound(group, name, {}, &Entry::name);
  if (after == group.begin() || std::prev(after)->emitter != emitter.get()) return;
  if (emitter->is_silent_for_good(now)) {
    group.erase(std::prev(after));
    --count_;
  } else {
    std::prev(after)->deleted = std::move(emitter);
  }
}

/// Plans the tick that begins at `now` for those of the first few entries whose sources are plain.
/// An emitter plans many ticks at once, in loops that vectorise. For a single tick it has only one
/// chain of square roots and divisions, each of which waits for the one before. So here each step
/// is taken for several sources in a row, and the processor overlaps their chains.
void BusyEmitters::plan_tick(std::span<const Entry> entries, Frame now,
                             const propagation::Surroundings& surroundings) {
  entries = entries.first(std::min(entries.size(), kPlannedTogether));
  for (const Entry& entry : entries) entry.memory.prefetch();
  std::array<PathPlayer*, kPlannedTogether> players;
  std::size_t count = 0;
  for (const Entry& entry : entries) {
    if (PathPlayer* player = entry.emitter->plain_player(now, surroundings))
      players[count++] = player;
  }
  std::array<propagation::PlainlyHeard, kPlannedTogether> heard;
  for (std::size_t i = 0; i < count; ++i) players[i]->hear_tick(surroundings, heard[i]);
  for (std::size_t i = 0; i < count; ++i) players[i]->begin_tick(heard[i]);
}

/// Gets ready to mix the frames [from, to) of the group's entry `index`. The sounds of a large
/// scene push the emitters out of the cache from one block to the next, so their memory is fetched
/// ahead.
void BusyEmitters::look_ahead(std::span<const Entry> group, std::size_t index, Frame from, Frame to,
                              const propagation::Surroundings& surroundings) const {
  if (from % kTick == 0 && to - from == kTick && watched_.empty()) {
    if (index % kPlannedTogether == 0) plan_tick(group.subspan(index), from, surroundings);
    return;
  }
  if (index == 0) group[0].memory.prefetch();
  if (index + 1 < group.size()) group[index + 1].memory.prefetch();
}

void BusyEmitters::render(Frame from, Frame to, const RenderContext& context, mixer::Mixer* mixer) {
  std::array<int, mixer::Mixer::kGroups> numbers{};
  std::size_t used = 0;
  for (int number = 0; number < mixer::Mixer::kGroups; ++number) {
    if (!groups_[number].empty()) numbers[used++] = number;
  }
  // The numbers of the groups that have an emitter.
  const std::span<const int> filled(numbers.data(), used);
  // Whether a group has an idle emitter is noted by the thread that renders the group, which has
  // the emitters in its cache.
  std::array<bool, mixer::Mixer::kGroups> has_idle{};
  const std::span<const Frame> watched(std::ranges::lower_bound(watched_, from),
                                       std::ranges::lower_bound(watched_, to));
  const propagation::Poses listener = context.surroundings.poses_at(watched);
  const auto play = [&](int number, mixer::Output* output) {
    Group& group = groups_[number];
    for (std::size_t i = 0; i < group.size(); ++i) {
      Entry& entry = group[i];
      if (output != nullptr) look_ahead(group, i, from, to, context.surroundings);
      context.cancellation.throw_if_requested();  // one block of a heavy scene can take seconds
      if (context.run_observer != nullptr) context.run_observer->turn_to(entry.name);
      if (watched.empty() || entry.deleted) {
        entry.emitter->render(from, to, context, output);
      } else {
        entry.emitter->render(from, to, context, output,
                              {watched, listener, entry.name, seen_[number]});
      }
      if (!entry.emitter->is_busy()) has_idle[number] = true;
      if (output == nullptr) continue;
      entry.memory.clear();
      entry.emitter->list_memory(to - from, entry.memory);
    }
  };
  if (mixer != nullptr) {
    mixer->add(from, filled, count_ * context.surroundings.site().geometries().size(),
               [&play](int number, mixer::Output& output) { play(number, &output); });
  }
  for (const int number : filled) {
    if (mixer == nullptr) play(number, nullptr);
    if (has_idle[number]) drop_idle(groups_[number]);
  }
}

void BusyEmitters::take_watched(const propagation::Observer& observer) {
  std::vector<std::pair<al::SourceName, const propagation::Observation*>> order;
  for (const Frame frame : watched_) {
    order.clear();
    for (const std::vector<propagation::Observation>& group : seen_) {
      for (const propagation::Observation& seen : group) {
        if (seen.frame == frame) order.emplace_back(seen.source, &seen);
      }
    }
    std::ranges::sort(order, {}, [](const auto& entry) { return entry.first; });
    for (const auto& entry : order) observer(*entry.second);
  }
  for (std::vector<propagation::Observation>& group : seen_) group.clear();
}

void BusyEmitters::drop_idle(Group& group) {
  count_ -= std::erase_if(group, [this](const Entry& entry) {
    if (entry.emitter->is_busy() || entry.emitter->is_ringing()) return false;
    quiet_from_ = std::max(quiet_from_, entry.emitter->quiet_from());
    rack_->note_input_end(entry.emitter->slots_fed(), entry.emitter->quiet_from());
    entry.emitter->free_paths_if_idle();
    return true;
  });
}

std::vector<propagation::Observation> BusyEmitters::observe(
    Frame frame, const propagation::Surroundings& surroundings) const {
  // The emitter of a sound that ended at `frame` is still busy, since its voice rings out.
  std::vector<propagation::Observation> observations;
  for (const Group& group : groups_) {
    for (const Entry& entry : group) {
      if (entry.deleted) continue;
      if (const auto heard = entry.emitter->observe(frame, surroundings))
        observations.push_back({entry.name, *heard});
    }
  }
  std::ranges::sort(observations, {}, &propagation::Observation::source);
  return observations;
}

}  // namespace earshot::engine
