#include "mixer/placement.h"

#include <algorithm>

#include "math/vectorized.h"

namespace earshot::mixer {

Placement::Placement(const Panner& panner, Routing routing, const ChannelSet& channels,
                     const Target& target)
    : panner_(&panner), placed_(routing == Routing::placed) {
  if (!placed_) routes_ = panner.routes(channels, routing == Routing::direct);
  if (placed_ && channels.count > 1) routes_ = routes_to_mono(channels);
  if (placed_ && panner.format().layout == Layout::binaural)
    head_ = std::make_unique<HeadFilter>(*panner.format().hrtf, target.direction);
  ramps_.resize(placed_ && !head_ ? panner.channels() : 1);
  sends_.resize(ramps_.size());
  const Series<double> gain{target.gain};
  Vec3Series direction;
  direction.set(0, target.direction);
  Plan first;
  find_gains({1, 1, gain, direction}, first);
  for (std::size_t i = 0; i < sends_.size(); ++i) sends_[i].end_gain = first.ends[i][0];
}

void Placement::find_gains(const Glides& __restrict glides, Plan& __restrict plan) {
  const int count = glides.count;
  Series<double> gains;
  for (int i = 0; i < count; ++i) gains[i] = lesser(glides.gain[i], kMaxGain);
  if (!placed_ || head_ || panner_->format().layout == Layout::mono) {
    for (int i = 0; i < count; ++i) plan.ends[0][i] = static_cast<float>(gains[i]);
  } else if (panner_->format().layout == Layout::stereo) {
    for (int i = 0; i < count; ++i) {
      const auto [left, right] = pan_stereo(glides.direction.x[i], gains[i]);
      plan.ends[0][i] = left;
      plan.ends[1][i] = right;
    }
  } else {
    std::array<float, kMaxChannels> channels;
    for (int i = 0; i < count; ++i) {
      panner_->place(glides.direction[i], gains[i], hint_,
                     std::span(channels).first(sends_.size()));
      for (std::size_t send = 0; send < sends_.size(); ++send) plan.ends[send][i] = channels[send];
    }
  }
}

EARSHOT_VECTORIZED void Placement::plan(const Glides& glides, Plan& plan) {
  find_gains(glides, plan);
  const int count = glides.count;
  const float per_frame = 1 / static_cast<float>(glides.frames);
  for (std::size_t send = 0; send < sends_.size(); ++send) {
    const Series<float>& __restrict ends = plan.ends[send];
    Plan::Ramps& __restrict ramps = plan.ramps[send];
    Series<float> rises;
    Series<float> bends;
    ramps.start[0] = sends_[send].end_gain;
    rises[0] = ends[0] - ramps.start[0];
    for (int i = 1; i < count; ++i) {
      ramps.start[i] = ends[i - 1];
      rises[i] = ends[i] - ends[i - 1];
    }
    bends[0] = 0;
    if (glides.frames == dsp::kMaxRun) sends_[send].bend.next(rises, count, bends);
    for (int i = 0; i < count; ++i) {
      ramps.slope[i] = (rises[i] - bends[i] / 2) * per_frame;
      ramps.curve[i] = bends[i] / 2 * per_frame * per_frame;
    }
  }
}

void Placement::hold(int index, bool at_end, const dsp::Ramp& fade) {
  for (std::size_t i = 0; i < ramps_.size(); ++i)
    ramps_[i] = fade.times(at_end ? sends_[i].end_gain : ramps_[i].at(index));
}

void Placement::add_routed(const float* signal, const Route& route, int index, Frame from,
                           int count, Bus& bus) const {
  const dsp::Ramp ramp = ramps_[0].times(route.gain);
  bus.kernels().add_scaled(signal, {&ramp, 1}, index, count, bus.at(route.output, from));
}

void Placement::add_silence(Frame from, int count, Bus& bus) {
  std::fill_n(head_->input(count), count, 0.0F);
  head_->add_to(bus, from, count);
}

}  // namespace earshot::mixer
