#pragma once

#include "mixer/bus.h"
#include "mixer/delay_line.h"
#include "mixer/hrtf.h"

namespace earshot::mixer {

/// A binaural bus has these channels for the left ear, each followed by the right ear's.
enum BinauralChannel {
  kDirectChannels = 0,
  kEarlyChannels = 2,
  kLateChannels = 4,
  kBinauralChannels = 6
};

/// Places one voice on a binaural bus. Over each glide, its sound crosses evenly from the filters
/// of the old direction to those of the new.
class HeadFilter {
 public:
  HeadFilter(const Hrtf& hrtf, const Vec3& direction);

  void glide_to(Frame begin, Frame end, const Vec3& direction);

  /// Where to write the signal of the next `count` frames, before `add_to`.
  float* input(int count) { return newest_ = past_.append(count); }
  void add_to(Bus& bus, Frame from, int count);

  /// For how many frames the filters ring once the signal has ended.
  [[nodiscard]] int ring_frames() const;

 private:
  /// Taps by their delay, zero outside [first, last).
  struct Taps {
    std::vector<float> values;
    int first = 0;
    int last = 0;

    /// Makes [from, to) the range, and returns where to write all of it. Zeros may be written
    /// after.
    float* reset(int from, int to);
  };
  /// In the order of the bus: early left and right, then late.
  using Filters = std::array<Taps, 4>;

  void find_shares(const Vec3& direction, const Vec3& sweep);
  void place(const Vec3& direction, const Vec3& sweep, const dsp::Kernels& kernels,
             Filters& filters);

  const Hrtf* hrtf_;
  DelayLine past_;
  float* newest_ = nullptr;
  Frame begin_ = 0;
  Frame end_ = 1;
  Vec3 old_direction_;
  Vec3 direction_;
  Vec3 old_sweep_;
  Vec3 sweep_;  ///< the turn in each glide while that is steady, otherwise zero
  Vec3 turn_;   ///< in the last glide
  bool moves_ = false;
  // Filters are made when first played, so a silent run does not pay for them.
  bool has_old_filters_ = false;
  bool has_filters_ = false;
  Filters old_filters_;
  Filters filters_;
  std::vector<Hrtf::Share> shares_;
  std::vector<dsp::Weighted> rows_;
  std::vector<float> early_;  ///< before its shift, between zeros
  int hint_ = 0;
};

/// Turns a binaural bus into the two ears' signals, with the filters that all directions share.
class EarStage {
 public:
  explicit EarStage(const Hrtf& hrtf);

  /// Adds the early and late channels of the frames [begin, begin + count) to the direct ones.
  void apply(Bus& bus, Frame begin, int count);

 private:
  const EarDesigner* designer_;
  std::vector<DelayLine> lines_;  ///< for each channel from kEarlyChannels on
};

}  // namespace earshot::mixer
