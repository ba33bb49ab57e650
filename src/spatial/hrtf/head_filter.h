#pragma once

#include "dsp/delay_line.h"
#include "dsp/planes.h"
#include "math/frame.h"
#include "spatial/hrtf/fitted_hrtf.h"

namespace earshot::spatial {

/// A binaural bus has these channels for the left ear, each followed by the right ear's.
enum BinauralChannel {
  kDirectChannels = 0,
  kEarlyChannels = 2,
  kLateChannels = 4,
  kBinauralChannels = 6
};

/// What a thread needs to run head filters.
struct HeadScratch {
  HeadScratch(const dsp::Kernels& its_kernels, std::pmr::memory_resource* memory);

  const dsp::Kernels& kernels;
  /// For any voice to make filters in, and to swap with its own: one for each run of a batch.
  std::vector<BlendedFilters> spares;
};

/// Places one voice on a binaural bus. Over each segment, its sound crosses evenly from the filters
/// of the old direction to those of the new.
class HeadFilter {
 public:
  HeadFilter(const FittedHrtf& hrtf, const Vec3& direction, std::pmr::memory_resource* memory);

  void plan(const Vec3Series& directions, int count, Incidences& incidences) {
    track_.plan(directions, count, incidences);
  }

  /// Enters a planned segment, which begins at the output frame `begin`.
  void enter(const Incidences& incidences, int segment, Frame begin);

  /// Where to write the signal of the next `count` <= dsp::kMaxBatch frames.
  float* input(int count) { return past_.append(count); }

  /// Once silence has filled the filters, they are still made, but not run.
  void note_input(int count, bool is_silence) {
    is_idle_ = is_silence && silent_frames_ > ring_frames();
    silent_frames_ = is_silence ? silent_frames_ + count : 0;
  }

  /// Adds one run of that signal, in the segment entered last or after it.
  void add_to(dsp::Planes out, const float* signal, Frame from, int count,
              const dsp::Kernels& kernels);

  /// Adds that signal over planned segments, from the beginning of the segment `first`.
  void add_to(dsp::Planes out, const float* signal, int count, const Incidences& incidences,
              int first, HeadScratch& scratch);

  /// For how many frames the filters ring once the signal has ended.
  [[nodiscard]] int ring_frames() const;

 private:
  /// Makes them the newest; those that were newest before are kept too.
  const BlendedFilters& filters_at(const Incidence& incidence, const dsp::Kernels& kernels);
  void convolve(const BlendedFilters& old, const BlendedFilters& filters, const float* shares,
                const float* signal, int count, dsp::Planes out, const dsp::Kernels& kernels) const;

  const FittedHrtf* hrtf_;
  dsp::DelayLine past_;
  Frame begin_ = 0;
  int frames_ = 1;
  IncidenceTrack track_;
  /// They are made when first played, so a silent run does not pay for them.
  std::array<BlendedFilters, 2> filters_;
  int newest_ = 0;  ///< of `filters_`
  int hint_ = 0;
  Frame silent_frames_ = 0;
  bool is_idle_ = false;
};

/// Turns a binaural bus into the two ears' signals, with the filters that all directions share.
class EarStage {
 public:
  explicit EarStage(const FittedHrtf& hrtf);

  /// Adds the early and late channels of `count` frames to the direct ones.
  void apply(dsp::Planes bus, int count, const dsp::Kernels& kernels);

 private:
  const EarDesigner* designer_;
  std::vector<dsp::DelayLine> lines_;  ///< for each channel from kEarlyChannels on
};

}  // namespace earshot::spatial
