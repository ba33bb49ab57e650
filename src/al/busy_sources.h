#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "al/source.h"
#include "mixer/mixer.h"

namespace earshot::al {

struct Observation {
  SourceName source;
  Heard heard;
};

/// The sources of a context that are sounding or have sound on its way; the others cost nothing.
/// A source's group and its place there follow from its name, so sums have a fixed order.
class BusySources {
 public:
  /// Adds the source if it is busy and not here yet.
  void note(SourceName name, Source& source);

  /// Keeps a deleted source until its sound has ended.
  void adopt(SourceName name, std::unique_ptr<Source> source);

  /// Plays [from, to) into `mixer`, or silently if that is null.
  void render(Frame from, Frame to, const Stage& stage, mixer::Mixer* mixer);

  template <class Visit>
  void for_each(const Visit& visit) {
    for (const Group& group : groups_) {
      for (const Entry& entry : group) visit(*entry.source);
    }
  }

  /// What was heard at `frame`, the last one rendered, ordered by name.
  [[nodiscard]] std::vector<Observation> observe(Frame frame,
                                                 const Surroundings& surroundings) const;

  /// The frame from which all has been quiet; empty while any source is busy.
  [[nodiscard]] std::optional<Frame> quiet_from() const {
    return count_ == 0 ? std::optional(quiet_from_) : std::nullopt;
  }

 private:
  struct Entry {
    SourceName name;
    Source* source;
    std::unique_ptr<Source> deleted;
  };
  using Group = std::vector<Entry>;

  Group& group_of(SourceName name) {
    return groups_[static_cast<std::size_t>(name) % groups_.size()];
  }
  void drop_idle(Group& group);

  std::array<Group, mixer::Mixer::kGroups> groups_;
  std::size_t count_ = 0;
  Frame quiet_from_ = 0;
};

}  // namespace earshot::al
