#pragma once

#include "mixer/workspace.h"
#include "spatial/hrtf/exact_hrtf.h"

namespace earshot::mixer {

/// Shares one voice out among the responses of an ExactHrtf. The shares follow a quadratic B-spline
/// through those at the segments' ends, half a segment late: corners in them would be heard, as
/// neighbours differ far more in the treble than in the bass.
class FeedPanner {
 public:
  FeedPanner(const spatial::ExactHrtf& hrtf, const Vec3& direction)
      : hrtf_(&hrtf), track_(direction), earlier_{direction} {}

  void plan(const Vec3Series& directions, int count, spatial::Incidences& incidences) {
    track_.plan(directions, count, incidences);
  }

  void enter(const spatial::Incidences& incidences, int segment) {
    track_.enter(incidences, segment);
    earlier_ = segment == 0 ? incidences.earlier : incidences.before(segment - 1);
    const float step = 1 / static_cast<float>(incidences.frames);
    fading_ = {0.5F, -step, step * step / 2};
    rising_ = {0, 0, step * step / 2};
  }

  /// Keeps the shares of the segment's frame `index` from now on.
  void hold(int index, bool at_end) {
    fading_ = {at_end ? 0 : fading_.at(index)};
    rising_ = {at_end ? 0.5F : rising_.at(index)};
  }

  /// Adds `count` frames of the segment from its frame `index`, which is the output's `frame`. A
  /// null `signal` is silence, which only moves the search for triangles on.
  void add(const float* signal, Frame frame, int index, int count, Output& output) {
    const std::array sets{&shares_at(earlier_), &shares_at(track_.before()),
                          &shares_at(track_.after())};
    for (int set = 0; set < 3 && signal != nullptr; ++set) {
      for (const auto& share : sets[set]->all()) {
        const float first = sets[0]->weight_of(share.responses);
        const float middle = sets[1]->weight_of(share.responses);
        if ((set > 0 && first != 0) || (set > 1 && middle != 0)) continue;  // it has been fed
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

  /// They take the place of some that this segment does not need.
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
  spatial::Incidence earlier_;
  // How much the first and the last of the three count, over the segment.
  dsp::Ramp fading_{};
  dsp::Ramp rising_{};
  int hint_ = 0;
  std::array<Known, 3> known_;
};

}  // namespace earshot::mixer
