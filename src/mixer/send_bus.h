#pragma once

#include <bitset>
#include <memory>

#include "dsp/planes.h"
#include "mixer/bus.h"
#include "mixer/segments.h"

namespace earshot::mixer {

/// The bus for signals that are processed after all voices have played. It has a channel for each
/// effect slot, one for each of a room's late reverberations (tails), and then the channels of an
/// ambisonic sound field of each order. Few are used at a time, and the others cost nothing.
class SendBus {
 public:
  static constexpr int kTailChannel = kMaxSlots;
  static constexpr int kFieldChannel = kTailChannel + kMaxTails;
  /// Sound fields of the orders 1, 2 and 3 have 4, 9 and 16 channels.
  static constexpr int kChannels = kFieldChannel + 4 + 9 + 16;

  /// The first channel of the sound field of `order`, from 1 to 3.
  static constexpr int field_channel(int order) {
    return kFieldChannel + (order > 1 ? 4 : 0) + (order > 2 ? 9 : 0);
  }

  /// Allocates all channels, which otherwise happens at first use. The memory is not touched.
  void reserve() {
    if (!samples_) samples_ = std::make_unique_for_overwrite<float[]>(kPlaneFrames * kChannels);
  }

  /// Makes the bus hold the frames [begin, begin + count), all silent.
  void clear(Frame begin, int count) {
    begin_ = begin;
    count_ = count;
    used_.reset();
  }

  /// Whether a channel has been used since `clear`.
  [[nodiscard]] bool has(int channel) const { return used_[channel]; }

  /// Returns `channels` channels, starting with the channel `first`, from `frame` on. A channel is
  /// zeroed at its first use.
  dsp::Planes at(Frame frame, int first, int channels = 1) {
    reserve();
    const dsp::Planes planes{samples_.get() + kPlaneFrames * first, kPlaneFrames};
    for (int i = 0; i < channels; ++i) {
      // 64 extra frames are zeroed, because kernels read whole runs of 64 frames.
      if (!used_[first + i]) std::fill_n(planes[i], count_ + dsp::kMaxRun, 0.0F);
      used_[first + i] = true;
    }
    return planes.after(frame - begin_);
  }

  /// Adds a bus that holds the same frames.
  void add(SendBus& other, const dsp::Kernels& kernels) {
    if (other.used_.none()) return;
    for (int channel = 0; channel < kChannels; ++channel) {
      if (other.has(channel))
        kernels.add(other.at(begin_, channel)[0], count_, at(begin_, channel)[0]);
    }
  }

 private:
  /// The distance from one channel to the next. It has room for the 64 extra frames, and a cache
  /// line more, as in Bus.
  static constexpr Frame kPlaneFrames = Bus::kCapacity + dsp::kMaxRun + dsp::kMaxLanes;

  std::unique_ptr<float[]> samples_;
  std::bitset<kChannels> used_;
  Frame begin_ = 0;
  int count_ = 0;
};

}  // namespace earshot::mixer
