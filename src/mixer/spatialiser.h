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

/// The last stage of a voice, which applies its gain and adds it to the output's channels. A
/// spatialised voice is panned to its direction, or filtered for the two ears. Any other voice
/// sends each of its channels along fixed routes.
///
/// Time is cut into segments, which end at the control ticks, every 64 frames. `plan` works out
/// several segments at once, the `add_` functions play them, and `enter` makes one the current
/// segment.
class Spatialiser {
 public:
  /// The gains of consecutive segments: for each channel, the gain at each segment's end and the
  /// ramp that leads there.
  struct Plan {
    std::array<Series<float>, sound::kMaxChannels> ends;
    std::array<Series<dsp::Ramp>, sound::kMaxChannels> ramps;
    // The same for the gain of Spread.
    Series<float> spread_ends;
    Series<dsp::Ramp> spread_ramps;
    spatial::Incidences incidences;  ///< the directions, for binaural output
    const Segments* segments;
  };

  /// Consecutive frames to add: segments of `plan` or, if that is null, frames of the current
  /// segment.
  struct Stretch {
    Frame from;
    int count;
    int index;  ///< the offset of `from` in its segment
    const Plan* plan = nullptr;
    int first = 0;  ///< the index in `plan` of the first segment
  };

  /// The gains start as at the first instant of `aims`.
  Spatialiser(const spatial::Panner& panner, const VoiceMode& mode,
              const sound::ChannelSet& channels, const Aims& aims,
              std::pmr::memory_resource* memory);

  /// Fills in `plan` for the segments that follow the current one. The gains continue the curve of
  /// the segments before.
  void plan(const Segments& segments, Plan& plan);

  /// Makes the plan's segment `index`, which begins at output frame `begin`, the current segment.
  void enter(const Plan& plan, int index, Frame begin);

  /// As `plan` and `enter`, for one segment of a whole tick. Only if `is_panned()`.
  void begin_tick(const Segments& tick);

  /// Freezes the gains at their values at frame `index` of the current segment, or at the segment's
  /// end if `at_end`, and multiplies them by `fade` from there on. A voice fades out or rings out
  /// with these gains.
  void hold(int index, bool at_end, const dsp::Ramp& fade);

  [[nodiscard]] int rate() const { return panner_->format().rate; }
  [[nodiscard]] std::pmr::memory_resource* memory() const {
    return gains_.get_allocator().resource();
  }
  [[nodiscard]] bool is_spatialised() const { return spatialised_; }
  /// Whether the voice is a mono sound whose direction only sets gains.
  [[nodiscard]] bool is_panned() const { return spatialised_ && !head_ && !feeder_ && !spread_; }

  /// For a spatialised voice with several channels, the routes that mix them down to mono. For a
  /// voice that is not spatialised, the routes from its channels to the output's.
  [[nodiscard]] const spatial::Routes& routes() const { return routes_; }

  /// Whether the voice is spatialised, but routes its channels separately when it is at the
  /// listener; see Spread.
  [[nodiscard]] bool can_spread() const { return spread_ != nullptr; }
  /// Whether the channels are routed separately anywhere in the stretch. Only if `can_spread()`.
  [[nodiscard]] bool is_spread(const Stretch& stretch) const;
  /// The routes for `add_routed`, of a voice that is not spatialised or that can spread.
  [[nodiscard]] const spatial::Routes& channel_routes() const {
    return spread_ ? spread_->routes : routes_;
  }

  /// Whether a spatialised voice has a gain of 0 all through.
  [[nodiscard]] bool is_muted(const Stretch& stretch) const {
    for (std::size_t channel = 0; channel < gains_.size(); ++channel) {
      for (int run = 0; run * dsp::kMaxRun < stretch.count; ++run) {
        if (!ramps_of(channel, stretch)[run].is_silent()) return false;
      }
    }
    return true;
  }

  /// Adds a mono signal from the voice's direction. `signal` may be null if the stretch `is_muted`.
  void add_spatialised(const float* signal, const Stretch& stretch, Output& output);
  /// Adds one channel of the voice along one of `channel_routes()`.
  void add_routed(const float* signal, const spatial::Route& route, const Stretch& stretch,
                  Output& output) const;

  /// Writes `signal` times the voice's overall gain to `out`, with no panning or routing.
  void scale(const float* signal, const Stretch& stretch, const dsp::Kernels& kernels,
             float* out) const {
    kernels.scale(signal, ramps_of(0, stretch), stretch.index, stretch.count, out);
  }

  /// The length of the binaural filter's ring-out once the signal has ended. `add_silence` plays
  /// it.
  [[nodiscard]] int ring_frames() const { return head_ ? head_->ring_frames() : 0; }
  void add_silence(Frame from, int count, Output& output);

  void list_memory(WorkingSet& memory) const {
    memory.add(gains_.data(), gains_.size() * sizeof(CurvedGain));
  }

 private:
  /// When a spatialised sound with several channels is exactly at the listener, its channels are
  /// routed as if it were not spatialised. Over the distance of a head's width, the gain passes
  /// linearly from those routes to the mono mix, which has a direction.
  struct Spread {
    spatial::Routes routes;
    CurvedGain gain{};
  };

  void plan_ramps(const Segments& segments, int count, Plan& plan);
  void add_fed(const float* signal, const Stretch& stretch, Output& output);
  void find_gains(const Segments& segments, int count, Plan& plan);
  [[nodiscard]] const dsp::Ramp* ramps_of(std::size_t channel, const Stretch& stretch) const;
  [[nodiscard]] const dsp::Ramp* spread_ramps(const Stretch& stretch) const;

  const spatial::Panner* panner_;
  bool spatialised_;
  int microphone_;  ///< the one output channel that hears the voice, or kAllChannels
  spatial::Routes routes_;
  Pooled<spatial::HeadFilter> head_;  ///< for the `fitted` binaural method
  Pooled<FeedPanner> feeder_;         ///< for the `exact` binaural method
  Pooled<Spread> spread_;
  std::span<const spatial::EarResponses> decoder_;  ///< one for each gain, in ambisonic binaural
  /// One gain for each channel that the voice is panned to, or a single gain if it is not panned.
  std::pmr::vector<CurvedGain> gains_;
  /// Where the panner's last search for the direction ended, so that the next search is short.
  int hint_ = 0;
};

}  // namespace earshot::mixer
