#pragma once

#include <optional>
#include <vector>

#include "engine/effect_rack.h"
#include "engine/emitter.h"
#include "mixer/mixer.h"

namespace earshot::engine {

/// The busy emitters of one context. An emitter is the renderer's side of a source. It is busy
/// while it sounds, or while distance delay keeps one of its commands on the way to the listener.
/// Only busy emitters are rendered, so idle sources cost no time.
///
/// The mixer shares out fixed groups of emitters among its threads. An emitter's group, and its
/// position in the group, follow from the source's name, so the order of every sum is fixed.
class BusyEmitters {
 public:
  /// `rack` is told when a source stops sending to its effect slots.
  BusyEmitters(EffectRack& rack, std::pmr::memory_resource* memory)
      : rack_(&rack), groups_(mixer::Mixer::kGroups, memory) {}

  /// Adds the emitter unless it is here already. It stays until it is idle, and its traced tail
  /// has rung out, at the end of a `render`.
  void add(al::SourceName name, Emitter& emitter);

  /// Takes ownership of the emitter of a source that was deleted at `now`, and keeps it until its
  /// sound has ended. An emitter with nothing left to be heard is destroyed at once.
  void adopt(al::SourceName name, Pooled<Emitter> emitter, Frame now);

  /// Plays the frames [from, to) into `mixer`, or silently if `mixer` is null.
  void render(Frame from, Frame to, const RenderContext& context, mixer::Mixer* mixer);

  /// Makes `render` record what is heard of each source at `frames`: at most kMaxInstants, in
  /// ascending order.
  void watch(std::span<const Frame> frames) { watched_.assign(frames.begin(), frames.end()); }

  /// Passes on what `render` has recorded since the last call, ordered by frame and then by source.
  void take_watched(const propagation::Observer& observer);

  /// Calls `visit(emitter, exists)` for each emitter; `exists` is false if its source was deleted.
  template <class Visit>
  void for_each(const Visit& visit) {
    for (const Group& group : groups_) {
      for (const Entry& entry : group) visit(*entry.emitter, !entry.deleted);
    }
  }

  /// What was heard of each source at `frame`, which must be the last frame rendered, ordered by
  /// source.
  [[nodiscard]] std::vector<propagation::Observation> observe(
      Frame frame, const propagation::Surroundings& surroundings) const;

  /// The frame from which all sources have been silent; empty while any emitter is busy.
  [[nodiscard]] std::optional<Frame> quiet_from() const {
    return count_ == 0 ? std::optional(quiet_from_) : std::nullopt;
  }

 private:
  struct Entry {
    al::SourceName name;
    Emitter* emitter;
    Pooled<Emitter> deleted;  ///< owns `emitter` once its source has been deleted
    WorkingSet memory{};      ///< what the emitter is likely to read in the next block
  };
  using Group = std::pmr::vector<Entry>;

  Group& group_of(al::SourceName name) {
    return groups_[static_cast<std::size_t>(name) % groups_.size()];
  }
  static void plan_tick(std::span<const Entry> entries, Frame now,
                        const propagation::Surroundings& surroundings);
  void look_ahead(std::span<const Entry> group, std::size_t index, Frame from, Frame to,
                  const propagation::Surroundings& surroundings) const;
  void drop_idle(Group& group);

  EffectRack* rack_;
  std::pmr::vector<Group> groups_;
  std::vector<Frame> watched_;  ///< the frames given to `watch`
  /// What `render` has recorded at those frames. Each group has its own list, so threads share
  /// none.
  std::array<std::vector<propagation::Observation>, mixer::Mixer::kGroups> seen_;
  std::size_t count_ = 0;  ///< of emitters, in all groups
  Frame quiet_from_ = 0;
};

}  // namespace earshot::engine
