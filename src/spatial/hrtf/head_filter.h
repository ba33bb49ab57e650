#pragma once

#include "dsp/delay_line.h"
#include "dsp/planes.h"
#include "math/frame.h"
#include "spatial/hrtf/fitted_hrtf.h"

/// Runs the filters of the `fitted` binaural method, in which each voice has its own short FIR
/// filters for each ear: "early" taps for the first millisecond, and sparse "late" taps after that.
/// An incidence is a voice's direction together with its motion. A run is up to 64 frames, and a
/// batch is up to 16 runs.
namespace earshot::spatial {

/// The channels of the bus that `fitted` binaural mixes into. Each constant is the left channel of
/// a pair. Voices add the outputs of their early and late taps (see EarFilter) to those pairs. The
/// direct pair bypasses the head's filters, and ends up holding the two ears' signals.
enum BinauralChannel {
  kDirectChannels = 0,
  kEarlyChannels = 2,
  kLateChannels = 4,
  kBinauralChannels = 6
};

/// The scratch memory that one thread needs to run HeadFilters.
struct HeadScratch {
  HeadScratch(const dsp::Kernels& its_kernels, std::pmr::memory_resource* memory);

  const dsp::Kernels& kernels;
  /// One for each run of a batch. A voice builds filters in these, and may swap them with its own.
  std::vector<BlendedFilters> spares;
};

/// Spatialises one voice onto the binaural bus, with the `fitted` method. A segment is the span of
/// frames between two updates of the voice's direction. Over each, the output crossfades from the
/// filters of the old direction to those of the new.
class HeadFilter {
 public:
  HeadFilter(const FittedHrtf& hrtf, const Vec3& direction, std::pmr::memory_resource* memory);

  /// Computes the incidences of the next `count` segments; see IncidenceTrack::plan.
  void plan(const Vec3Series& directions, int count, Incidences& incidences) {
    track_.plan(directions, count, incidences);
  }

  /// Makes a planned segment the current one. It begins at the output frame `begin`.
  void enter(const Incidences& incidences, int segment, Frame begin);

  /// Returns where to write the voice's next `count` <= dsp::kMaxBatch input frames.
  float* input(int count) { return past_.append(count); }

  /// Records whether those input frames were silent. Once the filters hold only silence, the
  /// convolution is skipped, though the filters still follow the direction.
  void note_input(int count, bool is_silence) {
    is_idle_ = is_silence && silent_frames_ > ring_frames();
    silent_frames_ = is_silence ? silent_frames_ + count : 0;
  }

  /// Filters one run of the input, which starts at the output frame `from`, and adds it to `out`.
  /// The run lies in the current segment or after its end. `signal` points into what `input`
  /// returned.
  void add_to(dsp::Planes out, const float* signal, Frame from, int count,
              const dsp::Kernels& kernels);

  /// Filters the input of several planned segments, from the start of segment `first`, and adds it
  /// to `out`.
  void add_to(dsp::Planes out, const float* signal, int count, const Incidences& incidences,
              int first, HeadScratch& scratch);

  /// For how many frames the filters ring after the input has ended.
  [[nodiscard]] int ring_frames() const;

 private:
  /// The filters for `incidence`, made if they are not among the two most recent.
  const BlendedFilters& filters_at(const Incidence& incidence, const dsp::Kernels& kernels);
  void convolve(const BlendedFilters& old, const BlendedFilters& filters, const float* shares,
                const float* signal, int count, dsp::Planes out, const dsp::Kernels& kernels) const;

  const FittedHrtf* hrtf_;
  dsp::DelayLine past_;
  Frame begin_ = 0;  ///< the output frame at which the current segment begins
  int frames_ = 1;   ///< the length of the current segment
  IncidenceTrack track_;
  /// The two most recent sets of filters. A set is made only when it is first played.
  std::array<BlendedFilters, 2> filters_;
  int newest_ = 0;  ///< an index into `filters_`
  int hint_ = 0;    ///< the triangle of the HRTF's mesh in which the voice was last found
  Frame silent_frames_ = 0;
  bool is_idle_ = false;  ///< whether the filters hold only silence
};

/// The last stage of `fitted` binaural: it turns the bus into the two ears' signals, by applying
/// the filters that all directions share (EarDesigner's smoother and common filter).
class EarStage {
 public:
  explicit EarStage(const FittedHrtf& hrtf);

  /// Filters `count` frames of the early and late channels, and adds them to the direct channels.
  void apply(dsp::Planes bus, int count, const dsp::Kernels& kernels);

 private:
  const EarDesigner* designer_;
  std::vector<dsp::DelayLine> lines_;  ///< for each channel from kEarlyChannels on
};

}  // namespace earshot::spatial
