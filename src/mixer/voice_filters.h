#pragma once

#include <vector>

#include "dsp/shelves.h"
#include "mixer/linear_gain.h"
#include "mixer/spatialiser.h"

namespace earshot::mixer {

/// The filters that OpenAL's effects extension (EFX) gives one voice: the shelving filter on its
/// direct path, and its auxiliary sends to effect slots, each with a gain and a filter of its own.
class VoiceFilters {
 public:
  /// The filters start as at the first instant of `start` or, if `start` is null, neutral and with
  /// no sends.
  VoiceFilters(int rate, const sound::ChannelSet& channels, const Aims* start,
               std::pmr::memory_resource* memory);

  /// Filters one channel for the direct path. Returns `scratch`, which may be `signal`.
  const float* direct(int channel, const float* signal, const Spatialiser::Stretch& stretch,
                      float* scratch);

  /// As `direct`, for the mono mix of all channels, which is what a spatialised voice plays.
  const float* direct_mix(const float* mono, const Spatialiser::Stretch& stretch, float* scratch) {
    return direct(static_cast<int>(direct_.size()) - 1, mono, stretch, scratch);
  }

  /// Filters the mono mix into `out` for the room's late reverberation, the tail. Call it before
  /// `direct_mix` for the same stretch of frames. As long as the tail's filter has never differed
  /// from the direct filter, it returns false and writes nothing, and the result of `direct_mix`
  /// serves for the tail too.
  bool filter_for_tail(const float* mono, const Spatialiser::Stretch& stretch, float* out);

  /// Adds the mono mix to the input of each slot that the voice sends to.
  void send(const float* mono, const Spatialiser::Stretch& stretch, Output& output);

  /// Whether `send` may have anything to do.
  [[nodiscard]] bool has_sends(const Spatialiser::Stretch& stretch) const;

  /// The routes that make the mono mix from the voice's channels.
  [[nodiscard]] const spatial::Routes& routes_to_mono() const { return to_mono_; }

  /// Freezes the sends' gains, and multiplies them by `fade` from there on. They keep their values
  /// from frame `index` of the current segment, or from its end if `at_end`. A segment is the
  /// frames between two control ticks.
  void hold(int index, bool at_end, const dsp::Ramp& fade);

  /// The length of the filters' ring-out once the signal has ended.
  [[nodiscard]] int ring_frames() const;

 private:
  struct Send {
    int slot;
    LinearGain gain;
    dsp::Shelves shelves;
    dsp::ShelfGains aimed;  ///< the gains of `shelves` at the end of the current segment
  };

  static void aim(Send& send, const FilterTargets::Send& target, int instant, int frames);

  int rate_;
  spatial::Routes to_mono_;
  /// A filter for each channel and, if there are several channels, a last one for their mono mix.
  std::pmr::vector<dsp::Shelves> direct_;
  dsp::ShelfGains aimed_;      ///< the direct filter's gains at the end of the current segment
  Pooled<dsp::Shelves> tail_;  ///< null until the tail's filter differs from the direct filter
  dsp::ShelfGains tail_aimed_;
  std::pmr::vector<Send> sends_;
};

}  // namespace earshot::mixer
