#include "response/convolved_source.h"

#include <algorithm>
#include <utility>

#include "mixer/curved_gain.h"
#include "response/convolution_plan.h"
#include "response/impulse_response.h"
#include "response/impulse_scene.h"

namespace earshot::response {
namespace {

using al::Attribute;
using mixer::kTick;

bool is_sound(float sample) { return sample != 0; }

/// The response with no effects, and without the gains that are applied before or after it.
ImpulseResponse bare_response(const scene::Scene& alone, const propagation::Site& site,
                              bool gain_changes, const mixer::Execution& execution) {
  scene::Scene impulse = impulse_scene(alone, 0);
  remove_effects_and_output_gains(impulse);
  if (gain_changes) {
    scene::Settings& settings = impulse.sources.front().settings;
    settings.assign(Attribute::gain, tracks::Track(1.0));
    settings.assign(Attribute::max_gain, tracks::Track(al::kAny));
  }
  return render_impulse(impulse, execution, site);
}

}  // namespace

ConvolvedSource::ConvolvedSource(scene::Scene alone, std::shared_ptr<const propagation::Site> site,
                                 bool gain_changes, mixer::Execution execution)
    : alone_(std::move(alone)),
      site_(std::move(site)),
      gain_changes_(gain_changes),
      execution_(std::move(execution)),
      timelines_(alone_),
      first_frame_(timelines_.span_of(0).from),
      dry_start_(first_frame_),
      fader_(timelines_.of(0, Attribute::fader)),
      listener_gain_(timelines_.of(player::Timelines::kListener, Attribute::gain)) {}

void ConvolvedSource::warm_up() {
  keeps_response_ = true;
  begin();
}

void ConvolvedSource::begin() {
  if (dry_ || has_ended_) return;
  if (block_frames_ == 0) make_convolver();
  block_.resize(block_frames_);
  dry_ = std::make_unique<DrySound>(alone_, gain_changes_, execution_);
  dry_->skip_to(dry_start_);
}

/// Frees what a silent source can make anew.
void ConvolvedSource::rest() {
  // A new dry sound must pass through all the earlier plays, so that is done only a few times.
  constexpr int kMostRestarts = 16;
  convolver_.reset();
  if (restarts_ == kMostRestarts) return;
  ++restarts_;
  dry_start_ = dry_->clock() + (dry_->next_due() - dry_->clock()) / block_frames_ * block_frames_;
  dry_.reset();
  block_ = std::vector<float>();
}

void ConvolvedSource::make_convolver() {
  const ImpulseResponse response = bare_response(alone_, *site_, gain_changes_, execution_);
  convolver_ = std::make_unique<dsp::BlockConvolver>(response.interleaved, response.channels);
  block_frames_ = static_cast<Frame>(convolver_->block_frames());
  partitions_ = static_cast<Frame>(convolver_->partitions());
  const auto first = std::ranges::find_if(response.interleaved, is_sound);
  taps_ = {(first - response.interleaved.begin()) / response.channels, response.frames()};
}

/// Convolves up to the end of the block that has this frame of the dry sound.
void ConvolvedSource::convolve_through(Frame dry_frame) {
  // After a skip, the blocks that are too old to be heard need not be played.
  const Frame unheard = (dry_frame - dry_->clock()) / block_frames_ - partitions_;
  if (unheard > 0) dry_->skip_to(dry_->clock() + unheard * block_frames_);
  while (dry_->clock() <= dry_frame) {
    const std::span<const float> played = dry_->play(block_);
    // A new convolver is in the state of one that has rung out, so a rest changes no sample.
    if (!convolver_ && !played.empty()) make_convolver();
    if (convolver_) convolver_->process(played);
    note_audible(played);
  }
}

/// `played` is the last block of the dry sound, or empty if that is silent.
void ConvolvedSource::note_audible(std::span<const float> played) {
  const auto first = std::ranges::find_if(played, is_sound);
  if (first == played.end()) return;
  const auto last = std::find_if(played.rbegin(), played.rend(), is_sound).base() - 1;
  const Frame block_end = dry_->clock() - DrySound::kLag;
  const player::FrameSpan reached{block_end - (played.end() - first) + taps_.from,
                                  block_end - (played.end() - last) + taps_.to};
  if (!audible_.empty() && audible_.back().to >= reached.from) {
    audible_.back().to = reached.to;
  } else {
    audible_.push_back(reached);
  }
}

void ConvolvedSource::add_audible(Frame from, Frame to, mixer::Output& output) {
  while (!audible_.empty() && audible_.front().to <= from) audible_.pop_front();
  for (const player::FrameSpan& span : audible_) {
    if (span.from < to) add_with_gain(std::max(from, span.from), std::min(to, span.to), output);
  }
}

void ConvolvedSource::add(Frame from, Frame to, mixer::Output& output) {
  const Frame longest_rest = Frame{kLongestRestSeconds} * alone_.output.device.rate;
  for (Frame frame = std::max(from, first_frame_); !has_ended_;) {
    frame = std::max(frame, dry_start_ - DrySound::kLag);
    if (frame >= to) break;
    begin();
    convolve_through(frame + DrySound::kLag);
    const Frame until = std::min(to, dry_->clock() - DrySound::kLag);
    if (convolver_ && !convolver_->is_silent()) {
      add_audible(frame, until, output);
    } else if (dry_->is_idle_until(kNever)) {
      has_ended_ = true;
      convolver_.reset();
      dry_.reset();
    } else if (!keeps_response_ && dry_->is_idle_until(dry_->clock() + longest_rest)) {
      rest();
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

/// Adds frames of the last block that was convolved. The gain follows the curve that a path's does.
void ConvolvedSource::add_with_gain(Frame from, Frame to, mixer::Output& output) const {
  const Frame block_begin = dry_->clock() - block_frames_ - DrySound::kLag;
  mixer::CurvedGain gain;
  const auto plan_until = [&](Frame tick_end) {
    Series<float> ends;
    ends[0] = gain_at(std::max<Frame>(0, tick_end));
    gain.plan(ends, 1, kTick, &gain.ramp);
    gain.end = ends[0];
  };
  // A tick's curve depends on the gains at its start and at the starts of the two ticks before.
  for (const Frame ticks_ago : {2, 1, 0}) plan_until((from / kTick - ticks_ago) * kTick);
  for (Frame frame = from; frame < to; frame = mixer::next_tick(frame)) {
    plan_until(mixer::next_tick(frame));
    const auto count = static_cast<int>(std::min(to, mixer::next_tick(frame)) - frame);
    for (int channel = 0; channel < alone_.output.device.channels(); ++channel) {
      output.workspace.kernels.add_scaled(convolver_->output(channel) + (frame - block_begin),
                                          &gain.ramp, static_cast<int>(frame % kTick), count,
                                          output.bus.at(frame)[channel]);
    }
  }
}

}  // namespace earshot::response
