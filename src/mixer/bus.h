#pragma once

#include <algorithm>

#include "dsp/kernels.h"
#include "dsp/planes.h"
#include "math/frame.h"

namespace earshot::mixer {

/// A stretch of audio that voices add themselves to.
class Bus {
 public:
  /// The most frames at once: a stereo bus then stays in the first-level cache.
  static constexpr int kCapacity = 2048;

  explicit Bus(int channels) : channels_(channels), samples_(kPlaneFrames * channels) {}

  /// Makes this the silent frames [begin, begin + count).
  void clear(Frame begin, int count) {
    begin_ = begin;
    count_ = count;
    for (int channel = 0; channel < channels_; ++channel) std::fill_n(at(begin)[channel], count, 0);
  }

  /// Adds a bus that holds as many frames.
  void add(Bus& other, const dsp::Kernels& kernels) {
    for (int channel = 0; channel < channels_; ++channel)
      kernels.add(other.at(other.begin_)[channel], count_, at(begin_)[channel]);
  }

  dsp::Planes at(Frame frame) { return {samples_.data() + (frame - begin_), kPlaneFrames}; }

  [[nodiscard]] int channels() const { return channels_; }

 private:
  /// From one channel to the next: a cache line more than its length, or the processor would take
  /// their addresses for the same.
  static constexpr Frame kPlaneFrames = kCapacity + dsp::kMaxLanes;

  int channels_;
  AlignedFloats samples_;
  Frame begin_ = 0;
  int count_ = 0;
};

}  // namespace earshot::mixer
