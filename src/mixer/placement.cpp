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
  sends_.resize(placed_ && !head_ ? panner.channels() : 1);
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
  if (head_) head_->plan(glides, plan.bearings);
  const int count = glides.count;
  const float per_frame = 1 / static_cast<float>(glides.frames);
  for (std::size_t send = 0; send < sends_.size(); ++send) {
    const Series<float>& __restrict ends = plan.ends[send];
    Series<float> starts;
    Series<float> rises;
    Series<float> bends;
    starts[0] = sends_[send].end_gain;
    rises[0] = ends[0] - starts[0];
    for (int i = 1; i < count; ++i) {
      starts[i] = ends[i - 1];
      rises[i] = ends[i] - ends[i - 1];
    }
    bends[0] = 0;
    if (glides.frames == dsp::kMaxRun) sends_[send].bend.next(rises, count, bends);
    for (int i = 0; i < count; ++i) {
      plan.ramps[send][i] = {starts[i], (rises[i] - bends[i] / 2) * per_frame,
                             bends[i] / 2 * per_frame * per_frame};
    }
  }
}

void Placement::enter(const Plan& plan, int index, Frame begin) {
  for (std::size_t send = 0; send < sends_.size(); ++send) {
    sends_[send].ramp = plan.ramps[send][index];
    sends_[send].end_gain = plan.ends[send][index];
  }
  if (head_) head_->enter(plan.bearings, index, begin);
}

void Placement::hold(int index, bool at_end, const dsp::Ramp& fade) {
  for (Send& send : sends_) send.ramp = fade.times(at_end ? send.end_gain : send.ramp.at(index));
}

const dsp::Ramp* Placement::ramps_of(std::size_t send, const Stretch& stretch) const {
  return stretch.plan != nullptr ? &stretch.plan->ramps[send][stretch.first] : &sends_[send].ramp;
}

void Placement::add_placed(const float* signal, const Stretch& stretch, Bus& bus) {
  const auto& [from, count, index, plan, first] = stretch;
  if (!head_) {
    for (int send = 0; send < std::ssize(sends_); ++send)
      bus.kernels().add_scaled(signal, ramps_of(send, stretch), index, count, bus.at(send, from));
    return;
  }
  float* input = head_->input(count);
  bus.kernels().scale(signal, ramps_of(0, stretch), index, count, input);
  if (plan != nullptr) return head_->add_to(bus, input, from, count, plan->bearings, first);
  head_->add_to(bus, input, from, count);
}

void Placement::add_routed(const float* signal, const Route& route, const Stretch& stretch,
                           Bus& bus) const {
  std::array<dsp::Ramp, dsp::kMaxRuns> ramps;
  for (int run = 0; run * dsp::kMaxRun < stretch.count; ++run)
    ramps[run] = ramps_of(0, stretch)[run].times(route.gain);
  bus.kernels().add_scaled(signal, ramps.data(), stretch.index, stretch.count,
                           bus.at(route.output, stretch.from));
}

void Placement::add_silence(Frame from, int count, Bus& bus) {
  float* input = head_->input(count);
  std::fill_n(input, count, 0.0F);
  head_->add_to(bus, input, from, count);
}

}  // namespace earshot::mixer
