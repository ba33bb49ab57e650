#pragma once

#include <algorithm>
#include <memory_resource>
#include <span>
#include <utility>
#include <vector>

#include "mixer/bus.h"
#include "spatial/hrtf/ear_responses.h"

namespace earshot::mixer {

/// The bus for binaural output that is convolved after mixing. Each of its channels, called a feed,
/// sums all the signals that go through one pair of ear impulse responses. An HRTF can have
/// thousands of pairs, so only the feeds and the frames that are written to cost anything.
class FeedBus {
 public:
  struct Feed {
    const spatial::EarResponses* responses = nullptr;
    /// Only the frames [begin, end) of `samples` are set. The feed is silent outside them.
    int begin = 0;
    int end = 0;
    AlignedFloats samples;
  };

  /// A feed takes its memory when it is first written to, and the bus keeps that for reuse.
  explicit FeedBus(std::pmr::memory_resource* memory = std::pmr::new_delete_resource())
      : feeds_(memory), places_(memory) {}

  /// Empties the bus, and makes `begin` its first frame.
  void clear(Frame begin) {
    begin_ = begin;
    for (const Feed& feed : feeds()) places_[feed.responses->index] = kUnused;
    used_ = 0;
  }

  /// Returns where to add `count` frames, from `frame` on, to the feed for `responses`.
  float* at(const spatial::EarResponses& responses, Frame frame, int count) {
    const auto first = static_cast<int>(frame - begin_);
    if (responses.index >= std::ssize(places_)) places_.resize(2 * responses.index + 1, kUnused);
    int& place = places_[responses.index];
    if (place == kUnused) {
      place = used_++;
      if (place == std::ssize(feeds_))
        feeds_.push_back({.samples = AlignedFloats(Bus::kCapacity + dsp::kMaxLanes,
                                                   {feeds_.get_allocator().resource()})});
      feeds_[place].responses = &responses;
      feeds_[place].begin = feeds_[place].end = first;
    }
    Feed& feed = feeds_[place];
    float* samples = feed.samples.data();
    // Widen the feed's range to cover the frames, with silence in what is new.
    if (first < feed.begin)
      std::fill(samples + first, samples + std::exchange(feed.begin, first), 0);
    if (const int end = first + count; end > feed.end)
      std::fill(samples + std::exchange(feed.end, end), samples + end, 0);
    return samples + first;
  }

  /// Adds a bus that holds as many frames.
  void add(const FeedBus& other, const dsp::Kernels& kernels) {
    for (const auto& [responses, begin, end, samples] : other.feeds())
      kernels.add(&samples[begin], end - begin, at(*responses, begin_ + begin, end - begin));
  }

  /// Replaces the frames [from, to) with those of `other`, wherever `other` has set them.
  void copy(const FeedBus& other, Frame from, Frame to) {
    for (const auto& [responses, begin, end, samples] : other.feeds()) {
      const Frame first = std::max(from, other.begin_ + begin);
      const auto count = static_cast<int>(std::min(to, other.begin_ + end) - first);
      if (count > 0)
        std::copy_n(&samples[first - other.begin_], count, at(*responses, first, count));
    }
  }

  /// The feeds that were written to, in no fixed order.
  [[nodiscard]] std::span<const Feed> feeds() const { return std::span(feeds_).first(used_); }

 private:
  static constexpr int kUnused = -1;

  std::pmr::vector<Feed> feeds_;
  std::pmr::vector<int> places_;  ///< for each `EarResponses::index`, its index in `feeds_`
  int used_ = 0;
  Frame begin_ = 0;
};

}  // namespace earshot::mixer
