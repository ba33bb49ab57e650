#pragma once

#include "mixer/bus.h"
#include "mixer/delay_line.h"
#include "mixer/glides.h"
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

  /// The bearings of the glides that follow the one entered last.
  void plan(const Glides& glides, Bearings& bearings);

  /// Enters a planned glide, which begins at the output frame `begin`.
  void enter(const Bearings& bearings, int glide, Frame begin);

  /// Where to write the signal of the next `count` <= dsp::kMaxBatch frames.
  float* input(int count) { return past_.append(count); }

  /// Adds one run of that signal, in the glide entered last or after it.
  void add_to(Bus& bus, const float* signal, Frame from, int count);

  /// Adds that signal over planned glides, from the beginning of the glide `first`.
  void add_to(Bus& bus, const float* signal, Frame from, int count, const Bearings& bearings,
              int first);

  /// For how many frames the filters ring once the signal has ended.
  [[nodiscard]] int ring_frames() const;

 private:
  /// Makes them the newest; those that were newest before are kept too.
  const BearingFilters& filters_at(const Bearing& bearing, const dsp::Kernels& kernels);
  void convolve(const BearingFilters& old, const BearingFilters& filters, const float* shares,
                const float* signal, Frame from, int count, Bus& bus) const;

  const Hrtf* hrtf_;
  DelayLine past_;
  Frame begin_ = 0;
  int frames_ = 1;
  Bearing old_bearing_;
  Bearing bearing_;
  Vec3 turn_;  ///< in the last glide that was planned
  /// They are made when first played, so a silent run does not pay for them.
  std::array<BearingFilters, 2> filters_;
  int newest_ = 0;  ///< of `filters_`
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
