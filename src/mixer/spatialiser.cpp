#include "mixer/spatialiser.h"

#include <algorithm>

#include "simd/vectorized.h"
#include "spatial/ambisonics.h"
#include "spatial/hrtf/ambisonic_hrtf.h"

namespace earshot::mixer {

Spatialiser::Spatialiser(const spatial::Panner& panner, const VoiceMode& mode,
                         const sound::ChannelSet& channels, const Aims& aims,
                         std::pmr::memory_resource* memory)
    : panner_(&panner),
      spatialised_(mode.routing == Routing::spatialised),
      microphone_(mode.transmission.microphone),
      routes_(memory),
      gains_(memory) {
  if (mode.routing == Routing::folded || mode.routing == Routing::direct)
    routes_ = panner.routes(channels, mode.routing == Routing::direct, memory);
  if (mode.routing == Routing::angled) routes_ = panner.routes_at(mode.azimuths, memory);
  if (spatialised_ && channels.count > 1) {
    routes_ = spatial::routes_to_mono(channels, memory);
    // In mono output the channels are mixed down in any case, so there is nothing to spread.
    if (panner.format().layout != spatial::Layout::mono && microphone_ == kAllChannels)
      spread_ =
          make_pooled<Spread>(memory, Spread{panner.routes(channels, /*direct=*/false, memory)});
  }
  // How many gains there are. Binaural output has one, or one for each channel of its ambisonic
  // decoder.
  std::size_t count = spatialised_ && microphone_ == kAllChannels ? panner.channels() : 1;
  if (const auto method = panner.format().binaural(); spatialised_ && method) {
    const spatial::Hrtf& hrtf = *panner.format().hrtf;
    if (method == spatial::Binaural::fitted)
      head_ = make_pooled<spatial::HeadFilter>(
          memory, static_cast<const spatial::FittedHrtf&>(hrtf), aims.direction[0], memory);
    if (method == spatial::Binaural::exact)
      feeder_ = make_pooled<FeedPanner>(memory, static_cast<const spatial::ExactHrtf&>(hrtf),
                                        aims.direction[0]);
    if (method == spatial::Binaural::ambisonic)
      decoder_ = static_cast<const spatial::AmbisonicHrtf&>(hrtf).decoder(spatial::kMaxFieldOrder);
    count = std::max<std::size_t>(1, decoder_.size());
  }
  gains_.resize(count);
  // Plan a single segment of one frame, only to learn the gains at the first instant.
  Plan first;
  find_gains({1, 1, aims}, 1, first);
  for (std::size_t i = 0; i < gains_.size(); ++i) gains_[i].end = first.ends[i][0];
  if (spread_) spread_->gain.end = first.spread_ends[0];
}

/// Sets the gain of each channel at the end of each segment.
EARSHOT_VECTOR_INLINE void Spatialiser::find_gains(const Segments& __restrict segments, int count,
                                                   Plan& __restrict plan) {
  Series<double> gains;
  for (int i = 0; i < count; ++i) gains[i] = lesser(segments.aims.gain[i], kMaxGain);
  for (int i = 0; spread_ && i < count; ++i) {
    // The share of the gain that goes to the mono mix: 0 at the listener, and 1 from a head's width
    // on.
    const double gathered = lesser(segments.aims.head_widths[i], 1.0);
    plan.spread_ends[i] = static_cast<float>(gains[i] * (1 - gathered));
    gains[i] *= gathered;
  }
  if (!spatialised_ || head_ || feeder_ || panner_->format().layout == spatial::Layout::mono) {
    for (int i = 0; i < count; ++i) plan.ends[0][i] = static_cast<float>(gains[i]);
  } else if (microphone_ != kAllChannels) {
    const spatial::Microphone microphone = panner_->format().microphones[microphone_];
    for (int i = 0; i < count; ++i)
      plan.ends[0][i] =
          static_cast<float>(gains[i] * microphone.gain_from(segments.aims.direction[i]));
  } else if (panner_->format().layout == spatial::Layout::stereo) {
    for (int i = 0; i < count; ++i) {
      const auto [left, right] = spatial::pan_stereo(segments.aims.direction.x[i], gains[i]);
      plan.ends[0][i] = left;
      plan.ends[1][i] = right;
    }
  } else if (!decoder_.empty() || panner_->format().is_ambisonic()) {
    for (int i = 0; i < count; ++i) {
      const spatial::Harmonics harmonics = spatial::harmonics_of(segments.aims.direction[i]);
#pragma GCC unroll 16
      for (std::size_t channel = 0; channel < harmonics.size(); ++channel)
        plan.ends[channel][i] = static_cast<float>(harmonics[channel] * gains[i]);
    }
  } else {
    std::array<float, sound::kMaxChannels> channels;
    for (int i = 0; i < count; ++i) {
      panner_->place(segments.aims.direction[i], gains[i], hint_,
                     std::span(channels).first(gains_.size()));
      for (std::size_t channel = 0; channel < gains_.size(); ++channel)
        plan.ends[channel][i] = channels[channel];
    }
  }
}

void Spatialiser::plan(const Segments& segments, Plan& plan) {
  simd::vectorized([&] {
    simd::also_for_one(segments.count, [&](int count) { plan_ramps(segments, count, plan); });
  });
}

EARSHOT_VECTOR_INLINE inline void Spatialiser::plan_ramps(const Segments& segments, int count,
                                                          Plan& plan) {
  find_gains(segments, count, plan);
  plan.segments = &segments;
  plan.incidences.frames = segments.frames;
  if (head_) head_->plan(segments.aims.direction, count, plan.incidences);
  if (feeder_) feeder_->plan(segments.aims.direction, count, plan.incidences);
  for (std::size_t channel = 0; channel < gains_.size(); ++channel)
    gains_[channel].plan(plan.ends[channel], count, segments.frames, plan.ramps[channel].data());
  if (spread_)
    spread_->gain.plan(plan.spread_ends, count, segments.frames, plan.spread_ramps.data());
}

void Spatialiser::enter(const Plan& plan, int index, Frame begin) {
  for (std::size_t channel = 0; channel < gains_.size(); ++channel) {
    gains_[channel].ramp = plan.ramps[channel][index];
    gains_[channel].end = plan.ends[channel][index];
  }
  if (spread_) {
    spread_->gain.ramp = plan.spread_ramps[index];
    spread_->gain.end = plan.spread_ends[index];
  }
  if (head_) head_->enter(plan.incidences, index, begin);
  if (feeder_) feeder_->enter(plan.incidences, index);
}

void Spatialiser::begin_tick(const Segments& tick) {
  Plan plan;
  find_gains(tick, 1, plan);
  for (std::size_t channel = 0; channel < gains_.size(); ++channel) {
    CurvedGain& gain = gains_[channel];
    gain.plan(plan.ends[channel], 1, kTick, &gain.ramp);
    gain.end = plan.ends[channel][0];
  }
}

void Spatialiser::hold(int index, bool at_end, const dsp::Ramp& fade) {
  for (CurvedGain& gain : gains_) gain.hold(index, at_end, fade);
  if (spread_) spread_->gain.hold(index, at_end, fade);
  if (feeder_) feeder_->hold(index, at_end);
}

const dsp::Ramp* Spatialiser::ramps_of(std::size_t channel, const Stretch& stretch) const {
  return stretch.plan != nullptr ? &stretch.plan->ramps[channel][stretch.first]
                                 : &gains_[channel].ramp;
}

const dsp::Ramp* Spatialiser::spread_ramps(const Stretch& stretch) const {
  return stretch.plan != nullptr ? &stretch.plan->spread_ramps[stretch.first] : &spread_->gain.ramp;
}

bool Spatialiser::is_spread(const Stretch& stretch) const {
  const int runs = (stretch.count + dsp::kMaxRun - 1) / dsp::kMaxRun;
  return !std::all_of(spread_ramps(stretch), spread_ramps(stretch) + runs,
                      [](const dsp::Ramp& ramp) { return ramp.is_silent(); });
}

void Spatialiser::add_spatialised(const float* signal, const Stretch& stretch, Output& output) {
  const auto& [from, count, index, plan, first] = stretch;
  if (signal == nullptr && !head_ && !feeder_) return;
  if (feeder_ || !decoder_.empty()) return add_fed(signal, stretch, output);
  if (!head_) {
    // A voice that one microphone hears has a single gain, which goes to the channel `microphone_`.
    // For any other voice `microphone_` is negative, so the `max` gives `channel`.
    for (int channel = 0; channel < std::ssize(gains_); ++channel)
      output.workspace.kernels.add_scaled(signal, ramps_of(channel, stretch), index, count,
                                          output.bus.at(from)[std::max(channel, microphone_)]);
    return;
  }
  float* input = head_->input(count);
  // A null signal has a gain of 0, so scaling `input` in place fills it with silence.
  scale(signal != nullptr ? signal : input, stretch, output.workspace.kernels, input);
  head_->note_input(count, signal == nullptr);
  if (plan != nullptr)
    return head_->add_to(output.bus.at(from), input, count, plan->incidences, first,
                         output.workspace.head);
  head_->add_to(output.bus.at(from), input, from, count, output.workspace.kernels);
}

/// Adds a binaural voice to the FeedBus, which is convolved after mixing.
void Spatialiser::add_fed(const float* signal, const Stretch& stretch, Output& output) {
  const auto& [from, count, index, plan, first] = stretch;
  for (std::size_t channel = 0; channel < decoder_.size(); ++channel)
    output.workspace.kernels.add_scaled(signal, ramps_of(channel, stretch), index, count,
                                        output.feeds.at(decoder_[channel], from, count));
  if (!feeder_) return;
  alignas(64) std::array<float, dsp::kMaxBatch> scaled;
  if (signal != nullptr) scale(signal, stretch, output.workspace.kernels, scaled.data());
  for (int run = 0, done = 0; done < count; ++run, done += dsp::kMaxRun) {
    if (plan != nullptr) feeder_->enter(plan->incidences, first + run);
    feeder_->add(signal != nullptr ? &scaled[done] : nullptr, from + done, index,
                 std::min(dsp::kMaxRun, count - done), output);
  }
}

void Spatialiser::add_routed(const float* signal, const spatial::Route& route,
                             const Stretch& stretch, Output& output) const {
  const dsp::Ramp* gains = spread_ ? spread_ramps(stretch) : ramps_of(0, stretch);
  std::array<dsp::Ramp, dsp::kMaxRuns> ramps;
  for (int run = 0; run * dsp::kMaxRun < stretch.count; ++run)
    ramps[run] = gains[run].times(route.gain);
  output.workspace.kernels.add_scaled(signal, ramps.data(), stretch.index, stretch.count,
                                      output.bus.at(stretch.from)[route.output]);
}

void Spatialiser::add_silence(Frame from, int count, Output& output) {
  float* input = head_->input(count);
  std::fill_n(input, count, 0.0F);
  head_->add_to(output.bus.at(from), input, from, count, output.workspace.kernels);
}

}  // namespace earshot::mixer
