#include "engine/source_tail.h"

#include <algorithm>

#include "engine/tail_responses.h"
#include "mixer/curved_gain.h"
#include "mixer/spare_threads.h"

namespace earshot::engine {

struct SourceTail::Ringing {
  Ringing(std::uint64_t seed, const al::Properties& source,
          const propagation::Surroundings& surroundings, const propagation::TailNoise& noise)
      : channels(noise.channels()),
        responses(seed, source, surroundings),
        convolver(noise.partitioning(), channels, responses.most_pieces()) {}

  int channels;
  TailResponses responses;
  dsp::VaryingConvolver convolver;
  mixer::CurvedGain gain;
};

SourceTail::SourceTail(std::uint64_t seed, const al::Properties& source)
    : seed_(seed), source_(&source) {}

SourceTail::~SourceTail() = default;

void SourceTail::render(Frame from, Frame to, const propagation::Surroundings& surroundings,
                        mixer::Output* output) {
  if (output == nullptr) return ringing_.reset();
  if (!ringing_ && !output->sends.has(mixer::SendBus::kTailChannel)) return;
  float* const in = output->sends.at(from, mixer::SendBus::kTailChannel)[0];
  output->repaired += output->workspace.kernels.make_finite(in, static_cast<int>(to - from));
  for (Frame frame = from; frame < to;) {
    if (!ringing_) {
      frame = from + (std::find_if(in + (frame - from), in + (to - from),
                                   [](float sample) { return sample != 0; }) -
                      in);
      if (frame == to) break;
    }
    const Frame until = std::min(to, mixer::next_tick(frame));
    render_tick(frame, static_cast<int>(until - frame), in + (frame - from), surroundings, *output);
    frame = until;
    if (frame >= ringing_->responses.end()) ringing_.reset();
  }
  // The next source on this bus sends to the same channel.
  std::fill(in, in + (to - from), 0.F);
}

/// Plays frames that lie within one tick of 64 frames.
void SourceTail::render_tick(Frame from, int count, const float* in,
                             const propagation::Surroundings& surroundings, mixer::Output& output) {
  // The listener's gain acts on the output, so that a change of it is heard at once.
  const auto gain_at_next_tick = [&] {
    const double seconds = surroundings.seconds(mixer::next_tick(from));
    return mixer::narrowed_gain(surroundings.listener.value_at(al::Attribute::gain, seconds).x);
  };
  const auto index = static_cast<int>(from % mixer::kTick);
  if (!ringing_) {
    ringing_ = std::make_unique<Ringing>(seed_, *source_, surroundings,
                                         surroundings.site().traced_tails()->noise());
    ringing_->gain.end = gain_at_next_tick();  // the first tick's output is silent
  } else if (index == 0) {
    mixer::CurvedGain& gain = ringing_->gain;
    Series<float> ends;
    ends[0] = gain_at_next_tick();
    gain.plan(ends, 1, mixer::kTick, &gain.ramp);
    gain.end = ends[0];
  }
  ringing_->responses.set_workers(output.spare_threads != nullptr ? &output.spare_threads->workers()
                                                                  : nullptr);
  const dsp::Planes tail = ringing_->convolver.process(from, in, count, ringing_->responses);
  for (int channel = 0; channel < ringing_->channels; ++channel)
    output.workspace.kernels.add_scaled(tail[channel], &ringing_->gain.ramp, index, count,
                                        output.bus.at(from)[channel]);
}

}  // namespace earshot::engine
