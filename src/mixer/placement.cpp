#include "mixer/placement.h"

#include <algorithm>
#include <utility>

namespace earshot::mixer {
namespace {

/// Keeps a ramp's slope finite; sums that still overflow are caught at the output.
constexpr double kMaxGain = 1e30;

}  // namespace

Placement::Placement(const Panner& panner, Routing routing, const ChannelSet& channels,
                     const Vec3& direction, double gain)
    : panner_(&panner), placed_(routing == Routing::placed) {
  if (!placed_) routes_ = panner.routes(channels, routing == Routing::direct);
  if (placed_ && channels.count > 1) routes_ = routes_to_mono(channels);
  if (placed_ && panner.format().layout == Layout::binaural)
    head_ = std::make_unique<HeadFilter>(*panner.format().hrtf, direction);
  sends_.resize(placed_ && !head_ ? panner.channels() : 1);
  std::array<float, kMaxChannels> gains{};
  gains_for(direction, gain, std::span(gains).first(sends_.size()));
  for (std::size_t i = 0; i < sends_.size(); ++i) sends_[i].end_gain = gains[i];
}

void Placement::gains_for(const Vec3& direction, double gain, std::span<float> gains) {
  gain = std::min(gain, kMaxGain);
  if (placed_ && !head_) return panner_->place(direction, gain, hint_, gains);
  gains[0] = static_cast<float>(gain);
}

void Placement::glide_to(Frame begin, Frame end, const Vec3& direction, double gain) {
  std::array<float, kMaxChannels> gains;  // set by `gains_for`
  gains_for(direction, gain, std::span(gains).first(sends_.size()));
  const float per_frame = 1 / static_cast<float>(end - begin);
  for (std::size_t i = 0; i < sends_.size(); ++i) {
    Send& send = sends_[i];
    const float start = std::exchange(send.end_gain, gains[i]);
    const float rise = gains[i] - start;
    const float half_bend = end - begin == dsp::kMaxRun ? send.bend.next(rise) / 2 : 0;
    send.ramp = {start, (rise - half_bend) * per_frame, half_bend * per_frame * per_frame};
  }
  if (head_) head_->glide_to(begin, end, direction);
}

void Placement::hold(int index, bool at_end, const dsp::Ramp& fade) {
  for (Send& send : sends_) send.ramp = fade.times(at_end ? send.end_gain : send.ramp.at(index));
}

void Placement::add_placed(const float* signal, int index, Frame from, int count, Bus& bus) {
  if (head_) {
    bus.kernels().scale(signal, sends_[0].ramp, index, count, head_->input(count));
    return head_->add_to(bus, from, count);
  }
  for (int output = 0; output < std::ssize(sends_); ++output) {
    const dsp::Ramp& ramp = sends_[output].ramp;
    if (!ramp.is_silent())
      bus.kernels().add_scaled(signal, ramp, index, count, bus.at(output, from));
  }
}

void Placement::add_routed(const float* signal, const Route& route, int index, Frame from,
                           int count, Bus& bus) const {
  const dsp::Ramp ramp = sends_[0].ramp.times(route.gain);
  if (!ramp.is_silent())
    bus.kernels().add_scaled(signal, ramp, index, count, bus.at(route.output, from));
}

void Placement::add_silence(Frame from, int count, Bus& bus) {
  std::fill_n(head_->input(count), count, 0.0F);
  head_->add_to(bus, from, count);
}

}  // namespace earshot::mixer
