#pragma once

#include <bitset>
#include <memory>

#include "dsp/planes.h"
#include "mixer/bus.h"
#include "mixer/segments.h"

namespace earshot::mixer {

/// What voices send on for later: a channel for each effect slot and each tail of a room, then
/// those of a sound field of each order. Few are used at a time, and the others cost nothing.
class SendBus {
 public:
  static constexpr int kTailChannel = kMaxSlots;
  static constexpr int kFieldChannel = kTailChannel + kMaxTails;
  static constexpr int kChannels = kFieldChannel + 4 + 9 + 16;

  /// The first of a field's.
  static constexpr int field_channel(int order) {
    return kFieldChannel + (order > 1 ? 4 : 0) + (order > 2 ? 9 : 0);
  }

  /// Takes the addresses of all channels now, not when first used.
  void reserve() {
    if (!samples_) samples_ = std::make_unique_for_overwrite<float[]>(kPlaneFrames * kChannels);
  }

  /// Makes this the silent frames [begin, begin + count).
  void clear(Frame begin, int count) {
    begin_ = begin;
    count_ = count;
    used_.reset();
  }

  [[nodiscard]] bool has(int channel) const { return used_[channel]; }

  /// `channels` channels from `first` on, from a frame on.
  dsp::Planes at(Frame frame, int first, int channels = 1) {
    reserve();
    const dsp::Planes planes{samples_.get() + kPlaneFrames * first, kPlaneFrames};
    for (int i = 0; i < channels; ++i) {
      // Kernels read whole runs.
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
  static constexpr Frame kPlaneFrames = Bus::kCapacity + dsp::kMaxRun + dsp::kMaxLanes;

  std::unique_ptr<float[]> samples_;
  std::bitset<kChannels> used_;
  Frame begin_ = 0;
  int count_ = 0;
};

}  // namespace earshot::mixer
