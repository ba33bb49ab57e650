#include "engine/tail_rack.h"

#include "propagation/traced_tails.h"

namespace earshot::engine {

void TailRack::prepare(const propagation::Site& site, const mixer::Mixer& mixer) {
  if (!is_empty()) return;
  // Each source plays its own traced tail, so only their shared tables are made here.
  if (site.traced_tails() != nullptr) return static_cast<void>(site.traced_tails()->noise());
  const int channels = mixer.panner().channels();
  for (const propagation::LateTail& tail : site.tails())
    tails_.push_back({{tail.response(mixer.panner()), channels, mixer.kernels()}});
  if (!is_empty()) out_.resize(channels * mixer::kTick);
}

Series<dsp::Ramp> TailRack::plan_gain(Frame from, Frame to,
                                      const propagation::Surroundings& surroundings) {
  // What the voices send has been scaled by `tail_send_gain` already, so that is divided out.
  const auto gain_at = [&](Frame frame) {
    return mixer::narrowed_gain(
        surroundings.listener.value_at(al::Attribute::gain, surroundings.seconds(frame)).x /
        surroundings.site().tail_send_gain());
  };
  // At the first call, or after frames that were not rendered, start afresh at this tick's
  // beginning.
  if (planned_until_ < from) {
    planned_until_ = mixer::next_tick(from) - mixer::kTick;
    gain_ = {.end = gain_at(planned_until_), .bend = {}};
  }
  Series<dsp::Ramp> ramps;
  dsp::Ramp* ramp = ramps.data();
  // If the last call ended within a tick, that tick keeps its ramp.
  if (planned_until_ > from) *ramp++ = gain_.ramp;
  Series<float> ends;
  int count = 0;
  for (; planned_until_ < to; planned_until_ += mixer::kTick)
    ends[count++] = gain_at(planned_until_ + mixer::kTick);
  if (count == 0) return ramps;
  gain_.plan(ends, count, mixer::kTick, ramp);
  gain_.ramp = ramp[count - 1];
  gain_.end = ends[count - 1];
  return ramps;
}

void TailRack::render(Frame from, Frame to, mixer::Mixer& mixer,
                      const propagation::Surroundings& surroundings) {
  if (is_empty()) return;
  const Series<dsp::Ramp> gains = plan_gain(from, to, surroundings);
  const dsp::Planes out{out_.data(), mixer::kTick};
  for (int index = 0; index < std::ssize(tails_); ++index) {
    TailConvolver& tail = tails_[index];
    const int channel = mixer::SendBus::kTailChannel + index;
    tail.has_sounded = tail.has_sounded || mixer.has_sent(channel);
    if (!tail.has_sounded) {
      tail.convolver.skip_silence(to - from);
      continue;
    }
    mixer.add_returns(from, [&](mixer::Output& output) {
      float* const in = output.sends.at(from, channel)[0];
      output.repaired += mixer.kernels().make_finite(in, static_cast<int>(to - from));
      for (Frame frame = from; frame < to; frame = mixer::next_tick(frame)) {
        const auto count = static_cast<int>(std::min(to, mixer::next_tick(frame)) - frame);
        tail.convolver.process(in + (frame - from), count, out);
        const dsp::Ramp& gain = gains[frame / mixer::kTick - from / mixer::kTick];
        for (int i = 0; i < mixer.panner().channels(); ++i)
          mixer.kernels().add_scaled(out[i], &gain, static_cast<int>(frame % mixer::kTick), count,
                                     output.bus.at(frame)[i]);
      }
    });
  }
}

}  // namespace earshot::engine
