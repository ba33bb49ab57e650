#pragma once

#include "mixer/workspace.h"
#include "spatial/hrtf/exact_hrtf.h"

namespace earshot::mixer {

/// Pans one voice among the measured directions of an ExactHrtf, by adding a share of its signal to
/// the feed of each nearby direction. A feed sums all the signals that go through one pair of ear
/// impulse responses; see FeedBus.
///
/// The shares are known at the ends of segments (64 frames at most), and follow a quadratic
/// B-spline through those values, half a segment late. Linear ramps would have corners, and those
/// would be heard, because neighbouring responses differ far more in the treble than in the bass.
class FeedPanner {
 public:
  FeedPanner(const spatial::ExactHrtf& hrtf, const Vec3& direction)
      : hrtf_(&hrtf), track_(direction), earlier_{direction} {}

  /// Turns the direction at the end of each of the next `count` segments into `incidences`. An
  /// incidence is a direction together with how fast it moves.
  void plan(const Vec3Series& directions, int count, spatial::Incidences& incidences) {
    track_.plan(directions, count, incidences);
  }

  /// Makes one of the planned segments the current segment.
  void enter(const spatial::Incidences& incidences, int segment) {
    track_.enter(incidences, segment);
    earlier_ = segment == 0 ? incidences.earlier : incidences.before(segment - 1);
    const float step = 1 / static_cast<float>(incidences.frames);
    fading_ = {0.5F, -step, step * step / 2};
    rising_ = {0, 0, step * step / 2};
  }

  /// Freezes the shares at their values at frame `index` of the current segment, or at the
  /// segment's end if `at_end`.
  void hold(int index, bool at_end) {
    fading_ = {at_end ? 0 : fading_.at(index)};
    rising_ = {at_end ? 0.5F : rising_.at(index)};
  }

  /// Adds `count` frames of the current segment, from its frame `index`, which is `frame` in the
  /// output. A null `signal` is silence. Nothing is added then, but the shares are still looked up,
  /// so that the search among the HRTF's triangles keeps following the direction.
  void add(const float* signal, Frame frame, int index, int count, Output& output) {
    // Each feed in any of the spline's three sets of shares gets the signal once, with the blend of
    // its three shares as the gain.
    const std::array sets{&shares_at(earlier_), &shares_at(track_.before()),
                          &shares_at(track_.after())};
    for (int set = 0; set < 3 && signal != nullptr; ++set) {
      for (const auto& share : sets[set]->all()) {
        const float first = sets[0]->weight_of(share.responses);
        const float middle = sets[1]->weight_of(share.responses);
        if ((set > 0 && first != 0) || (set > 1 && middle != 0)) continue;  // an earlier set fed it
        const dsp::Ramp from = fading_.times(first - middle);
        const dsp::Ramp to = rising_.times(sets[2]->weight_of(share.responses) - middle);
        const dsp::Ramp gain{middle + from.start + to.start, from.slope + to.slope,
                             from.curve + to.curve};
        output.workspace.kernels.add_scaled(signal, &gain, index, count,
                                            output.feeds.at(*share.responses, frame, count));
      }
    }
  }

 private:
  struct Known {
    std::optional<spatial::Incidence> incidence;
    spatial::ExactHrtf::Shares shares;
  };

  /// The shares at an incidence, from a cache. New shares replace an entry that the current segment
  /// does not need.
  const spatial::ExactHrtf::Shares& shares_at(const spatial::Incidence& incidence) {
    for (const Known& known : known_) {
      if (known.incidence == incidence) return known.shares;
    }
    Known& spare = *std::ranges::find_if(known_, [this](const Known& known) {
      return known.incidence != earlier_ && known.incidence != track_.before();
    });
    spare.incidence = incidence;
    hrtf_->share_out(incidence, hint_, spare.shares);
    return spare.shares;
  }

  const spatial::ExactHrtf* hrtf_;
  spatial::IncidenceTrack track_;
  spatial::Incidence earlier_;  ///< at the beginning of the previous segment
  // The spline blends three sets of shares: at `earlier_`, and at the segment's beginning and end.
  // These are the weights of the first and the last set over the segment.
  dsp::Ramp fading_{};
  dsp::Ramp rising_{};
  int hint_ = 0;  ///< where the last search among the triangles ended
  std::array<Known, 3> known_;
};

}  // namespace earshot::mixer
