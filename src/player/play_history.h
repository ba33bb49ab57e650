#pragma once

#include <algorithm>
#include <deque>

#include "math/frame.h"

namespace earshot::player {

/// Remembers what one AL source began to play at which frames. With distance delay, the listener
/// may still hear one play after the source has begun the next.
template <class Value>
class PlayHistory {
 public:
  /// `first` stands for all that was played before the first `add`.
  explicit PlayHistory(Value first) : entries_{{0, first}} {}

  /// `frame` must not be before that of the last call.
  void add(Frame frame, Value value) {
    constexpr Frame kLongestMemory = Frame{1} << 25;  // over ten minutes at 48 kHz
    if (value == latest()) return;
    entries_.push_back({frame, value});
    while (entries_[1].frame < frame - kLongestMemory) entries_.pop_front();
  }

  void replace_latest(Value value) { entries_.back().value = value; }

  [[nodiscard]] Value latest() const { return entries_.back().value; }
  [[nodiscard]] Value at(Frame frame) const {
    const auto next = std::ranges::upper_bound(entries_, frame, {}, &Entry::frame);
    return next == entries_.begin() ? next->value : std::prev(next)->value;
  }

 private:
  struct Entry {
    Frame frame;
    Value value;
  };

  std::deque<Entry> entries_;  ///< never empty
};

}  // namespace earshot::player
