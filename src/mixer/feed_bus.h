#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "mixer/bus.h"
#include "spatial/hrtf/ear_responses.h"

namespace earshot::mixer {

/// Signals on their way to the ears, each through responses of its own. There can be thousands of
/// those, and only the frames that are fed cost anything.
class FeedBus {
 public:
  struct Feed {
    const spatial::EarResponses* responses = nullptr;
    int begin = 0;  ///< it is silent outside these frames of the bus, and not set there
    int end = 0;
    AlignedFloats samples = AlignedFloats(Bus::kCapacity + dsp::kMaxLanes);
  };

  /// Makes this silent, from the frame `begin` on.
  void clear(Frame begin) {
    begin_ = begin;
    for (const Feed& feed : feeds()) places_[feed.responses->index] = kUnused;
    used_ = 0;
  }

  /// Where to add `count` frames.
  float* at(const spatial::EarResponses& responses, Frame frame, int count) {
    const auto first = static_cast<int>(frame - begin_);
    if (responses.index >= std::ssize(places_)) places_.resize(2 * responses.index + 1, kUnused);
    int& place = places_[responses.index];
    if (place == kUnused) {
      place = used_++;
      if (place == std::ssize(feeds_)) feeds_.emplace_back();
      feeds_[place].responses = &responses;
      feeds_[place].begin = feeds_[place].end = first;
    }
    Feed& feed = feeds_[place];
    float* samples = feed.samples.data();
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

  /// In no fixed order.
  [[nodiscard]] std::span<const Feed> feeds() const { return std::span(feeds_).first(used_); }

 private:
  static constexpr int kUnused = -1;

  std::vector<Feed> feeds_;
  std::vector<int> places_;  ///< in `feeds_`, by the responses' index
  int used_ = 0;
  Frame begin_ = 0;
};

}  // namespace earshot::mixer
