#pragma once

#include <vector>

#include "dsp/shelves.h"
#include "mixer/linear_gain.h"
#include "mixer/placement.h"

namespace earshot::mixer {

/// A voice's direct filter, and its sends with theirs.
class VoiceFilters {
 public:
  /// They start at the first instant of `start` or, if that is null, with no effect.
  VoiceFilters(int rate, const sound::ChannelSet& channels, const Aims* start,
               std::pmr::memory_resource* memory);

  /// Filters one channel for the direct path. Returns `scratch`, which may be `signal`.
  const float* direct(int channel, const float* signal, const Placement::Stretch& stretch,
                      float* scratch);

  /// The same for the mix of all channels, which is what a placed voice plays.
  const float* direct_mix(const float* mono, const Placement::Stretch& stretch, float* scratch) {
    return direct(static_cast<int>(direct_.size()) - 1, mono, stretch, scratch);
  }

  /// Filters that mix for a room's tail into `out`, before `direct_mix` takes the stretch. It
  /// returns false, and writes nothing, as long as the tail has only had the direct sound's tone.
  bool tone_tail(const float* mono, const Placement::Stretch& stretch, float* out);

  /// Adds the voice as one channel to the slots that it sends to.
  void send(const float* mono, const Placement::Stretch& stretch, Output& output);

  /// Whether `send` may have anything to do.
  [[nodiscard]] bool has_sends(const Placement::Stretch& stretch) const;

  /// How the voice's channels make that one.
  [[nodiscard]] const spatial::Routes& routes_to_mono() const { return to_mono_; }

  /// As Placement::hold.
  void hold(int index, bool at_end, const dsp::Ramp& fade);

  /// For how many frames the filters ring once the signal has ended.
  [[nodiscard]] int ring_frames() const;

 private:
  struct Send {
    int slot;
    LinearGain gain;
    dsp::Shelves shelves;
    dsp::ShelfGains aimed;
  };

  static void aim(Send& send, const FilterTargets::Send& target, int instant, int frames);

  int rate_;
  spatial::Routes to_mono_;
  std::pmr::vector<dsp::Shelves>
      direct_;  ///< for each channel and, if there are several, their mix
  dsp::ShelfGains aimed_;
  Pooled<dsp::Shelves> tail_;
  dsp::ShelfGains tail_aimed_;
  std::pmr::vector<Send> sends_;
};

}  // namespace earshot::mixer
