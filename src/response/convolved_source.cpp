#include "response/convolved_source.h"

#include <algorithm>
#include <utility>

#include "response/impulse_response.h"
#include "response/impulse_scene.h"

namespace earshot::response {
namespace {

using al::Attribute;
using mixer::kTick;

/// The response with no effects, and without the gains that are applied before or after it.
dsp::BlockConvolver convolver_for(const scene::Scene& alone, const propagation::Site& site,
                                  bool gain_changes, const mixer::Execution& execution) {
  scene::Scene impulse = impulse_scene(alone, 0);
  remove_effects_and_output_gains(impulse);
  if (gain_changes) {
    scene::Settings& settings = impulse.sources.front().settings;
    settings.assign(Attribute::gain, tracks::Track(1.0));
    settings.assign(Attribute::max_gain, tracks::Track(al::kAny));
  }
  const ImpulseResponse response = render_impulse(impulse, execution, site);
  return {response.interleaved, response.channels};
}

}  // namespace

ConvolvedSource::Playing::Playing(const scene::Scene& alone, const propagation::Site& site,
                                  bool gain_changes, const mixer::Execution& execution)
    : dry(alone, gain_changes, execution),
      convolver(convolver_for(alone, site, gain_changes, execution)),
      block(convolver.block_frames()) {}

// The scene's threads share out whole sources, so each source's own engines use one thread.
ConvolvedSource::ConvolvedSource(scene::Scene alone, std::shared_ptr<const propagation::Site> site,
                                 bool gain_changes, const mixer::Execution& execution)
    : alone_(std::move(alone)),
      site_(std::move(site)),
      gain_changes_(gain_changes),
      execution_{.target = execution.target, .cancellation = execution.cancellation},
      timelines_(alone_),
      first_frame_(timelines_.span_of(0).from),
      fader_(timelines_.of(0, Attribute::fader)),
      listener_gain_(timelines_.of(player::Timelines::kListener, Attribute::gain)) {}

void ConvolvedSource::warm_up() {
  if (playing_ || has_ended_) return;
  playing_ = std::make_unique<Playing>(alone_, *site_, gain_changes_, execution_);
  playing_->dry.skip_to(first_frame_);
}

/// Convolves up to the end of the block that has this frame of the dry sound.
void ConvolvedSource::convolve_through(Frame dry_frame) {
  auto& [dry, convolver, block] = *playing_;
  // After a skip, the blocks that are too old to be heard need not be played.
  const Frame unheard =
      (dry_frame - dry.clock()) / std::ssize(block) - static_cast<Frame>(convolver.partitions());
  if (unheard > 0) dry.skip_to(dry.clock() + unheard * std::ssize(block));
  while (dry.clock() <= dry_frame) convolver.process(dry.play(block));
}

void ConvolvedSource::add(Frame from, Frame to, mixer::Output& output) {
  warm_up();
  for (Frame frame = std::max(from, first_frame_); frame < to && !has_ended_;) {
    convolve_through(frame + DrySound::kLag);
    const Frame until = std::min(to, playing_->dry.clock() - DrySound::kLag);
    if (!playing_->convolver.is_silent()) {
      add_with_gain(frame, until, output);
    } else if (playing_->dry.has_ended()) {
      has_ended_ = true;
      playing_.reset();
    }
    frame = until;
  }
}

/// The gain at the end of a tick. As in the engine, a jump is first heard in the tick that begins
/// at it or after it.
float ConvolvedSource::gain_at(Frame tick_end) const {
  const auto value_of = [&](const player::Timeline& timeline) {
    const al::Setting setting = timeline.stretch_at(std::max<Frame>(0, tick_end - kTick)).setting;
    const double seconds = static_cast<double>(tick_end) / alone_.output.device.rate;
    return std::clamp(setting.at(seconds).value.x, 0.0, al::kAny);
  };
  return mixer::narrowed_gain(value_of(fader_) * value_of(listener_gain_));
}

/// Adds frames of the last block that was convolved. The gain is a straight line over each tick.
void ConvolvedSource::add_with_gain(Frame from, Frame to, mixer::Output& output) const {
  const auto& [dry, convolver, block] = *playing_;
  const Frame block_begin = dry.clock() - std::ssize(block) - DrySound::kLag;
  float start = gain_at(from / kTick * kTick);
  for (Frame frame = from; frame < to; frame = mixer::next_tick(frame)) {
    const float end = gain_at(mixer::next_tick(frame));
    const dsp::Ramp ramp{start, (end - start) / kTick};
    const auto count = static_cast<int>(std::min(to, mixer::next_tick(frame)) - frame);
    for (int channel = 0; channel < alone_.output.device.channels(); ++channel) {
      output.workspace.kernels.add_scaled(convolver.output(channel) + (frame - block_begin), &ramp,
                                          static_cast<int>(frame % kTick), count,
                                          output.bus.at(frame)[channel]);
    }
    start = end;
  }
}

}  // namespace earshot::response
