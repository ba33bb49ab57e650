#include "propagation/tail_rack.h"

namespace earshot::propagation {

void TailRack::prepare(const Site& site, const mixer::Mixer& mixer) {
  if (!is_empty()) return;
  const int channels = mixer.panner().channels();
  for (const LateTail& tail : site.tails())
    tails_.push_back({{tail.response(mixer.panner()), channels, mixer.kernels()}});
  if (!is_empty()) out_.resize(channels * mixer::kTick);
}

void TailRack::render(Frame from, Frame to, mixer::Mixer& mixer) {
  const dsp::Planes out{out_.data(), mixer::kTick};
  for (int index = 0; index < std::ssize(tails_); ++index) {
    Tail& tail = tails_[index];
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
        for (int i = 0; i < mixer.panner().channels(); ++i)
          mixer.kernels().add(out[i], count, output.bus.at(frame)[i]);
      }
    });
  }
}

}  // namespace earshot::propagation
