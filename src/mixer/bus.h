#pragma once

#include <algorithm>
#include <vector>

#include "mixer/bearing_filters.h"
#include "mixer/resampler.h"

namespace earshot::mixer {

/// A stretch of output that voices add themselves to, with the tools to do so. One thread uses it
/// at a time. A shared effect would be one more bus that voices send to.
class Bus {
 public:
  /// The most frames at once: a stereo bus then stays in the first-level cache.
  static constexpr int kCapacity = 2048;

  Bus(int channels, const dsp::Kernels& kernels, dsp::SincBank& filters, const Allowance& allowance)
      : kernels_(&kernels),
        resampler_(kernels, filters, allowance),
        channels_(channels),
        planes_(kPlaneFrames * channels) {}

  /// Makes this the silent frames [begin, begin + count).
  void clear(Frame begin, int count) {
    begin_ = begin;
    count_ = count;
    for (int channel = 0; channel < channels_; ++channel) std::fill_n(at(channel, begin), count, 0);
  }

  /// Adds a bus that holds as many frames.
  void add(Bus& other) {
    for (int channel = 0; channel < channels_; ++channel) {
      kernels_->add(other.at(channel, other.begin_), count_, at(channel, begin_));
    }
  }

  float* at(int channel, Frame frame) {
    return planes_.data() + kPlaneFrames * channel + (frame - begin_);
  }

  [[nodiscard]] int channels() const { return channels_; }
  [[nodiscard]] const dsp::Kernels& kernels() const { return *kernels_; }
  Resampler& resampler() { return resampler_; }
  /// For any voice to make filters in, and to swap with its own.
  BearingFilters& spare_filters(int index) { return spare_filters_[index]; }

 private:
  /// From one channel to the next: a cache line more than its length, or the processor would take
  /// their addresses for the same.
  static constexpr Frame kPlaneFrames = kCapacity + dsp::kMaxLanes;

  const dsp::Kernels* kernels_;
  Resampler resampler_;
  std::array<BearingFilters, dsp::kMaxRuns> spare_filters_;
  int channels_;
  AlignedFloats planes_;
  Frame begin_ = 0;
  int count_ = 0;
};

}  // namespace earshot::mixer
