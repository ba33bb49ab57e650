#pragma once

#include <algorithm>

#include "dsp/kernels.h"
#include "dsp/planes.h"
#include "math/frame.h"

namespace earshot::mixer {

/// A block of planar multichannel audio that voices add their output to.
class Bus {
 public:
  /// The most frames that a bus holds. At this size, a stereo bus stays in the first-level cache.
  static constexpr int kCapacity = 2048;

  explicit Bus(int channels) : channels_(channels), samples_(kPlaneFrames * channels) {}

  /// Makes the bus hold the frames [begin, begin + count), all silent.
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
  /// The distance from one channel to the next. Without the extra cache line, the channels would
  /// lie a multiple of 4 KiB apart, and the processor stalls on loads and stores at such addresses.
  static constexpr Frame kPlaneFrames = kCapacity + dsp::kMaxLanes;

  int channels_;
  AlignedFloats samples_;
  Frame begin_ = 0;
  int count_ = 0;
};

}  // namespace earshot::mixer
