#pragma once

#include <optional>
#include <vector>

#include "engine/effect_rack.h"
#include "engine/emitter.h"
#include "mixer/mixer.h"

namespace earshot::engine {

/// The emitters of a context that have something to do; the others cost nothing. An emitter's
/// group and its place there follow from its name, so sums have a fixed order.
class BusyEmitters {
 public:
  /// `rack` is told when the sound that is sent to it ends.
  BusyEmitters(EffectRack& rack, std::pmr::memory_resource* memory)
      : rack_(&rack), groups_(mixer::Mixer::kGroups, memory) {}

  /// Adds the emitter, if it is not here yet, until a `render` leaves it idle.
  void add(al::SourceName name, Emitter& emitter);

  /// Takes the emitter of a source that was deleted at `now`, and keeps it until its sound has
  /// ended.
  void adopt(al::SourceName name, Pooled<Emitter> emitter, Frame now);

  /// Plays [from, to) into `mixer`, or silently if that is null.
  void render(Frame from, Frame to, const RenderContext& context, mixer::Mixer* mixer);

  /// Makes `render` observe each source at up to kMaxInstants frames, which ascend.
  void watch(std::span<const Frame> frames) { watched_.assign(frames.begin(), frames.end()); }

  /// Hands over what it has observed since the last call, ordered by frame and then by name.
  void take_watched(const propagation::Observer& observer);

  /// `visit` takes an emitter, and whether its source still exists.
  template <class Visit>
  void for_each(const Visit& visit) {
    for (const Group& group : groups_) {
      for (const Entry& entry : group) visit(*entry.emitter, !entry.deleted);
    }
  }

  /// What was heard at `frame`, the last one rendered, ordered by name.
  [[nodiscard]] std::vector<propagation::Observation> observe(
      Frame frame, const propagation::Surroundings& surroundings) const;

  /// The frame from which all has been quiet; empty while any emitter is here.
  [[nodiscard]] std::optional<Frame> quiet_from() const {
    return count_ == 0 ? std::optional(quiet_from_) : std::nullopt;
  }

 private:
  struct Entry {
    al::SourceName name;
    Emitter* emitter;
    Pooled<Emitter> deleted;
  };
  using Group = std::pmr::vector<Entry>;

  Group& group_of(al::SourceName name) {
    return groups_[static_cast<std::size_t>(name) % groups_.size()];
  }
  void drop_idle(Group& group);

  EffectRack* rack_;
  std::pmr::vector<Group> groups_;
  std::vector<Frame> watched_;
  std::array<std::vector<propagation::Observation>, mixer::Mixer::kGroups> seen_;
  std::size_t count_ = 0;
  Frame quiet_from_ = 0;
};

}  // namespace earshot::engine
