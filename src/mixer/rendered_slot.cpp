#include "mixer/rendered_slot.h"

#include <algorithm>
#include <utility>

namespace earshot::mixer {
namespace {

/// The Return that carries an effect's channels to the output, whichever kind of channels it has.
Return return_of(const effects::Effect& effect, Frame frame, Mixer& mixer,
                 std::pmr::memory_resource* memory) {
  const std::optional<sound::ChannelSet> channels = effect.channel_set();
  if (!channels) return {mixer.panner(), effect.directions(), frame, memory};
  if (!effect.is_sound_field()) return {mixer.panner(), *channels, frame, memory};
  return {mixer.panner(), mixer.field_decoder(), channels->count, frame, memory};
}

}  // namespace

void RenderedSlot::set(const std::shared_ptr<effects::Effect>& effect, double gain, int target,
                       Frame frame, Mixer& mixer) {
  if (target != target_) former_target_ = std::exchange(target_, target);
  const auto wanted = static_cast<float>(gain);
  if (!running_.empty() && running_.back().silent_from == kNever) {
    Running& last = running_.back();
    last.wanted_gain = last.effect == effect ? wanted : 0;
    if (last.effect == effect) return;
    // The old effect finishes this tick, fades out over the next, and then its Return rings out.
    last.silent_from = next_tick(frame) + kTick + last.out.ring_frames();
  }
  if (!effect) return;
  std::pmr::memory_resource* memory = running_.get_allocator().resource();
  running_.push_back({effect, return_of(*effect, frame, mixer, memory), wanted, LinearGain(wanted),
                      frame, frame, target, target});
}

void RenderedSlot::render(int index, Frame from, Frame to, Output& output) {
  float* in = output.sends.at(from, index)[0];
  output.repaired += output.workspace.kernels.make_finite(in, static_cast<int>(to - from));
  for (Running& running : running_) {
    for (Frame frame = from; frame < std::min(to, running.silent_from);) {
      const Frame until = std::min({to, next_tick(frame), running.silent_from});
      run(running, in + (frame - from), frame, static_cast<int>(until - frame), output);
      frame = until;
    }
  }
  std::erase_if(running_, [to](const Running& running) { return running.silent_from <= to; });
}

/// Plays `count` frames of one effect, which lie within one tick (64 frames). If the slot's target
/// has changed, the output crossfades from the old target to the new one over that tick.
void RenderedSlot::run(Running& running, const float* in, Frame from, int count,
                       Output& output) const {
  const dsp::Kernels& kernels = output.workspace.kernels;
  effects::Effect& effect = *running.effect;
  if (from == running.end) {
    running.target_at_begin = std::exchange(running.target, target_);
    running.begin = from;
    running.end = next_tick(from);
    running.gain.aim(running.wanted_gain, static_cast<int>(running.end - from));
  }
  // The directions are read before the effect processes the frames. Afterwards they would depend on
  // the caller's block size.
  std::array<Vec3, effects::Effect::kMostChannels> directions;
  const auto channels = static_cast<int>(effect.directions().size());
  std::ranges::copy(effect.directions(), directions.begin());
  std::array<float, std::size_t{effects::Effect::kMostChannels} * dsp::kMaxRun> samples;
  const dsp::Planes out{samples.data(), dsp::kMaxRun};
  effect.process(in, count, out);
  const auto scale = [&](dsp::Planes signal, const dsp::Ramp& gain, dsp::Planes scaled) {
    for (int channel = 0; channel < channels; ++channel)
      kernels.scale(signal[channel], &gain, static_cast<int>(from - running.begin), count,
                    scaled[channel]);
  };
  const auto deliver = [&](dsp::Planes signal, int target) {
    if (target == kNoSlot)
      return running.out.add(signal, std::span(directions).first(channels), from, count, output);
    // A slot's input is mono: the sum of the channels, or a sound field's omnidirectional first
    // channel.
    for (int channel = 0; channel < (effect.is_sound_field() ? 1 : channels); ++channel)
      kernels.add(signal[channel], count, output.sends.at(from, target)[0]);
  };
  scale(out, running.gain.ramp, out);
  if (running.target != running.target_at_begin) {
    const float slope = 1 / static_cast<float>(running.end - running.begin);
    decltype(samples) fading;
    scale(out, {1, -slope}, {fading.data(), dsp::kMaxRun});
    deliver({fading.data(), dsp::kMaxRun}, running.target_at_begin);
    scale(out, {0, slope}, out);
  }
  deliver(out, running.target);
}

}  // namespace earshot::mixer
