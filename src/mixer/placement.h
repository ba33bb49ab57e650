#pragma once

#include <memory>
#include <vector>

#include "containers/pooled.h"
#include "mixer/curved_gain.h"
#include "mixer/feed_panner.h"
#include "mixer/segments.h"
#include "mixer/voice_mode.h"
#include "mixer/workspace.h"
#include "spatial/panner.h"

namespace earshot::mixer {

/// The gains and filters between one voice's signal and a bus.
class Placement {
 public:
  /// What each of a series of segments does.
  struct Plan {
    std::array<Series<float>, sound::kMaxChannels> ends;
    std::array<Series<dsp::Ramp>, sound::kMaxChannels> ramps;
    Series<float> spread_ends;
    Series<dsp::Ramp> spread_ramps;
    spatial::Incidences incidences;  ///< in binaural
    const Segments* segments;
  };

  /// Frames to add: a part of the segment that was entered last, or segments of a plan.
  struct Stretch {
    Frame from;
    int count;
    int index;  ///< of `from` in its segment
    const Plan* plan = nullptr;
    int first = 0;  ///< of the plan's segments
  };

  /// It starts at the first instant of `aims`.
  Placement(const spatial::Panner& panner, const VoiceMode& mode, const sound::ChannelSet& channels,
            const Aims& aims, std::pmr::memory_resource* memory);

  /// Gains follow the curve of the segments before.
  void plan(const Segments& segments, Plan& plan);

  /// Leaves the plan in its segment `index`, which begins at output frame `begin`.
  void enter(const Plan& plan, int index, Frame begin);

  /// Keeps the gains of the segment's frame `index`, times `fade`, from now on.
  void hold(int index, bool at_end, const dsp::Ramp& fade);

  [[nodiscard]] int rate() const { return panner_->format().rate; }
  [[nodiscard]] std::pmr::memory_resource* memory() const {
    return gains_.get_allocator().resource();
  }
  [[nodiscard]] bool is_placed() const { return placed_; }

  /// For a placed voice, the mix of its channels if it has several; for another, their outputs.
  [[nodiscard]] const spatial::Routes& routes() const { return routes_; }

  /// Whether it is placed, and yet gives its channels their own outputs when it is at the listener.
  [[nodiscard]] bool can_spread() const { return spread_ != nullptr; }
  /// Whether it does so anywhere in the stretch.
  [[nodiscard]] bool is_spread(const Stretch& stretch) const;
  /// The routes for `add_routed`, of a voice that is not placed or that can spread.
  [[nodiscard]] const spatial::Routes& channel_routes() const {
    return spread_ ? spread_->routes : routes_;
  }

  /// Whether a placed voice has a gain of 0 all through.
  [[nodiscard]] bool is_muted(const Stretch& stretch) const {
    for (std::size_t channel = 0; channel < gains_.size(); ++channel) {
      for (int run = 0; run * dsp::kMaxRun < stretch.count; ++run) {
        if (!ramps_of(channel, stretch)[run].is_silent()) return false;
      }
    }
    return true;
  }

  /// `signal` may be null if it `is_muted`.
  void add_placed(const float* signal, const Stretch& stretch, Output& output);
  void add_routed(const float* signal, const spatial::Route& route, const Stretch& stretch,
                  Output& output) const;

  /// Only applies the gain of a voice that is not placed.
  void scale(const float* signal, const Stretch& stretch, const dsp::Kernels& kernels,
             float* out) const {
    kernels.scale(signal, ramps_of(0, stretch), stretch.index, stretch.count, out);
  }

  /// For how many frames `add_silence` still adds sound, once the signal has ended.
  [[nodiscard]] int ring_frames() const { return head_ ? head_->ring_frames() : 0; }
  void add_silence(Frame from, int count, Output& output);

 private:
  /// At the listener, the channels of a placed sound go where they would if it had no place. Over a
  /// head's width from there, their gain passes evenly to their mix, which has a direction.
  struct Spread {
    spatial::Routes routes;
    CurvedGain gain{};
  };

  void plan_ramps(const Segments& segments, Plan& plan);
  void add_fed(const float* signal, const Stretch& stretch, Output& output);
  void find_gains(const Segments& segments, Plan& plan);
  [[nodiscard]] const dsp::Ramp* ramps_of(std::size_t channel, const Stretch& stretch) const;
  [[nodiscard]] const dsp::Ramp* spread_ramps(const Stretch& stretch) const;

  const spatial::Panner* panner_;
  bool placed_;
  int microphone_;
  spatial::Routes routes_;
  Pooled<spatial::HeadFilter> head_;
  Pooled<FeedPanner> feeder_;
  Pooled<Spread> spread_;
  std::span<const spatial::EarResponses> decoder_;  ///< for each gain, in ambisonic binaural
  /// One for each channel that the voice is panned to, otherwise one in all.
  std::pmr::vector<CurvedGain> gains_;
  int hint_ = 0;
};

}  // namespace earshot::mixer
