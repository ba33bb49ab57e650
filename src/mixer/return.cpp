#include "mixer/return.h"

#include "spatial/hrtf/ambisonic_hrtf.h"

namespace earshot::mixer {
namespace {

void aim_at(const Vec3& direction, Aims& aims) {
  aims.gain[0] = 1;
  aims.direction.set(0, direction);
}

}  // namespace

Return::Return(const spatial::Panner& panner, std::span<const Vec3> directions, Frame frame,
               std::pmr::memory_resource* memory)
    : spatialisers_(memory), to_speakers_(memory), begin_(frame), end_(frame) {
  spatialisers_.reserve(directions.size());
  Aims aims;
  for (const Vec3& direction : directions) {
    aim_at(direction, aims);
    spatialisers_.emplace_back(panner, VoiceMode{}, sound::ChannelSet{}, aims, memory);
  }
}

Return::Return(const spatial::Panner& panner, const sound::ChannelSet& channels, Frame frame,
               std::pmr::memory_resource* memory)
    : Return(panner, std::span<const Vec3>(), frame, memory) {
  to_speakers_ = panner.routes(channels, /*direct=*/false, memory);
}

Return::Return(const spatial::Panner& panner, const spatial::FieldDecoder& decoder, int channels,
               Frame frame, std::pmr::memory_resource* memory)
    : Return(panner, decoder.directions(spatial::field_order(channels)), frame, memory) {
  decoding_ = &decoder.routes(spatial::field_order(channels));
  virtual_speakers_ = decoder.directions(spatial::field_order(channels));
  if (panner.format().binaural() == spatial::Binaural::ambisonic)
    ears_ = static_cast<const spatial::AmbisonicHrtf&>(*panner.format().hrtf)
                .decoder(spatial::field_order(channels));
}

void Return::add(dsp::Planes channels, std::span<const Vec3> directions, Frame from, int count,
                 Output& output) {
  for (const spatial::Route& route : to_speakers_) {
    const dsp::Ramp gain{route.gain};
    output.workspace.kernels.add_scaled(channels[route.input], &gain, 0, count,
                                        output.bus.at(from)[route.output]);
  }
  if (decoding_ == nullptr) return add_from_directions(channels, directions, from, count, output);
  // A sound field is decoded to the inputs of the ear responses if there are any, or else to the
  // virtual speakers if there are any, or else straight to the output.
  std::array<float, std::size_t{spatial::FieldDecoder::kMostVirtualSpeakers} * dsp::kMaxRun>
      speaker_signals;
  std::fill_n(speaker_signals.begin(), virtual_speakers_.size() * dsp::kMaxRun, 0.0F);
  const dsp::Planes decoded = virtual_speakers_.empty()
                                  ? output.bus.at(from)
                                  : dsp::Planes{speaker_signals.data(), dsp::kMaxRun};
  for (const spatial::Route& route : *decoding_) {
    const dsp::Ramp gain{route.gain};
    output.workspace.kernels.add_scaled(
        channels[route.input], &gain, 0, count,
        ears_.empty() ? decoded[route.output] : output.feeds.at(ears_[route.output], from, count));
  }
  add_from_directions(decoded, virtual_speakers_, from, count, output);
}

void Return::add_from_directions(dsp::Planes channels, std::span<const Vec3> directions, Frame from,
                                 int count, Output& output) {
  const bool begins_segment = from >= end_;
  if (begins_segment) {
    begin_ = from;
    end_ = next_tick(from);
  }
  for (int channel = 0; channel < std::ssize(spatialisers_); ++channel) {
    Spatialiser& spatialiser = spatialisers_[channel];
    if (begins_segment) {
      Aims aims;
      aim_at(directions[channel], aims);
      Spatialiser::Plan plan;
      spatialiser.plan({1, static_cast<int>(end_ - begin_), aims}, plan);
      spatialiser.enter(plan, 0, begin_);
    }
    spatialiser.add_spatialised(channels[channel], {from, count, static_cast<int>(from - begin_)},
                                output);
  }
}

}  // namespace earshot::mixer
