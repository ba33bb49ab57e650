#include "mixer/voice.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace earshot::mixer {
namespace {

constexpr int kDroppedBits = Position::kFractionBits - 32;
/// Keeps a ramp's slope finite; sums that still overflow are caught at the output.
constexpr double kMaxGain = 1e30;

std::int64_t to_fixed(double value) {
  return static_cast<std::int64_t>(value * 0x1p32 + std::copysign(0.5, value));
}

/// To the nearest stride position, so that one a hair short of a whole frame is copied plainly.
std::int64_t stride_position(const Position& position) {
  return (position.fraction + (1 << (kDroppedBits - 1))) >> kDroppedBits;
}

}  // namespace

Voice::Voice(Tape tape, Position position, Interpolation interpolation, const Panner& panner,
             Frame frame, const Target& target)
    : tape_(std::move(tape)),
      interpolation_(interpolation),
      panner_(&panner),
      begin_(frame),
      position_(position),
      end_(frame),
      end_position_(position),
      end_gains_(gains_for(target)),
      end_filter_(filter_for(target.step)),
      end_step_(target.step) {
  stride_ = {stride_position(position), to_fixed(target.step), 0};
}

ChannelGains Voice::gains_for(const Target& target) const {
  const double gain = std::min(target.gain, kMaxGain);
  if (tape_.playlist->channels() == 1) return panner_->place(target.direction, gain);
  return {static_cast<float>(gain)};
}

int Voice::filter_for(double step) const {
  return interpolation_ == Interpolation::sinc ? dsp::SincBank::index_for(step) : 0;
}

void Voice::glide_to(Frame end, const Target& target, double mean_step) {
  const auto frames = static_cast<double>(end - end_);
  begin_ = std::exchange(end_, end);
  position_ = std::exchange(end_position_, end_position_.advanced(mean_step * frames));
  const ChannelGains gains = std::exchange(end_gains_, gains_for(target));
  const float per_frame = 1 / static_cast<float>(frames);
  filter_ = std::exchange(end_filter_, filter_for(target.step));
  for (int channel = 0; channel < panner_->channels(); ++channel) {
    const float rise = end_gains_[channel] - gains[channel];
    const float half_bend = frames == dsp::kMaxRun ? bends_[channel].next(rise) / 2 : 0;
    ramps_[channel] = {gains[channel], (rise - half_bend) * per_frame,
                       half_bend * per_frame * per_frame};
  }
  // The bound keeps every step positive: a voice never plays backwards.
  const double rise = std::clamp(target.step - end_step_, -2 * mean_step, 2 * mean_step);
  const double slope = rise / frames;
  stride_ = {stride_position(position_), to_fixed(mean_step - (rise - slope) / 2), to_fixed(slope)};
  stride_.slope = std::max(stride_.slope, -stride_.step / (end_ - begin_));
  end_step_ = target.step;
}

Position Voice::position_at(Frame frame) const {
  if (frame == end_) return end_position_;
  const std::int64_t offset = stride_.after(frame - begin_).position;
  return {position_.frame + (offset >> 32), (offset & 0xFFFFFFFF) << kDroppedBits};
}

double Voice::step_at(Frame frame) const {
  if (frame == end_) return end_step_;
  return static_cast<double>(stride_.after(frame - begin_).step) * 0x1p-32;
}

bool Voice::ended_at(Frame frame) const {
  const bool wraps = tape_.looping && tape_.playlist->length() > 0;
  return !wraps && position_at(frame).reached() >= tape_.playlist->end();
}

Frame Voice::play(Frame from, Frame to, Bus* bus) {
  if (ended_at(to)) {
    Frame end = from;
    while (!ended_at(end)) ++end;
    to = end;
  }
  if (bus != nullptr && to > from) mix(from, static_cast<int>(to - from), *bus);
  if (tape_.looping) wrap(to);
  return to;
}

void Voice::wrap(Frame frame) {
  const Playlist& playlist = *tape_.playlist;
  const Frame reached = position_at(frame).reached();
  if (reached < playlist.end() || playlist.length() == 0) return;
  const Frame passed = (reached - playlist.begin()) / playlist.length() * playlist.length();
  position_.frame -= passed;
  end_position_.frame -= passed;
  tape_.looped += passed;
}

/// The fade-in's level at the frame before `frame`; it rises one step in each frame, the first too.
float Voice::fade_before(Frame frame) const {
  if (frame >= fade_in_from_ + kFadeFrames) return 1;
  return static_cast<float>(frame - fade_in_from_) / kFadeFrames;
}

void Voice::mix(Frame from, int count, Bus& bus) const {
  const auto index = static_cast<int>(from - begin_);
  const Run run{position_.frame, stride_.after(index), count, interpolation_,
                filter_,         end_filter_,          index, static_cast<int>(end_ - begin_)};
  std::array<float, dsp::kMaxRun> faded;  // NOLINT(*-member-init): written before it is read
  const auto read = [&](int channel) {
    const float* signal = bus.resampler().read(tape_, channel, run);
    if (fade_before(from) == 1) return signal;
    for (int i = 0; i < count; ++i) faded[i] = signal[i] * fade_before(from + i + 1);
    return static_cast<const float*>(faded.data());
  };
  const auto send = [&](const float* signal, int output, const dsp::Ramp& ramp) {
    if (!ramp.is_silent())
      bus.kernels().add_scaled(signal, ramp, index, count, bus.at(output, from));
  };

  if (tape_.playlist->channels() == 1) {
    const float* signal = read(0);
    for (int output = 0; output < bus.channels(); ++output) {
      send(signal, output, ramps_[output]);
    }
    return;
  }
  const float* signal = nullptr;
  int input = -1;
  for (const Panner::Route& route : panner_->routes()) {
    if (std::exchange(input, route.input) != route.input) signal = read(input);
    send(signal, route.output, ramps_[0].times(route.gain));
  }
}

/// Replaces the glide with `frames` frames that keep the step and gains of `frame`.
void Voice::hold(Frame frame, Frame frames) {
  const double step = step_at(frame);
  position_ = position_at(frame);
  stride_ = {stride_position(position_), to_fixed(step), 0};
  for (int channel = 0; channel < kMaxChannels; ++channel) {
    dsp::Ramp& ramp = ramps_[channel];
    ramp = {frame == end_ ? end_gains_[channel] : ramp.at(static_cast<int>(frame - begin_))};
  }
  filter_ = end_filter_ = filter_for(std::min(step, dsp::SincBank::kMaxStep));
  begin_ = frame;
  end_ = frame + frames;
}

Frame Voice::ring_frames(double step) const {
  const double frames = std::ceil(reach_of(interpolation_, step) / step);
  return static_cast<Frame>(std::min<double>(frames, kMaxRingFrames));
}

void Voice::fade_out(Frame frame) {
  const float level = fade_before(frame);
  hold(frame, kFadeFrames - 1);
  fade_in_from_ = -kNever;
  // One step down in the first frame already, to mirror a fade-in: the two sum to 1.
  constexpr dsp::Ramp kFade{1 - 1.0F / kFadeFrames, -1.0F / kFadeFrames};
  for (dsp::Ramp& ramp : ramps_) ramp = kFade.times(ramp.start * level);
}

void Voice::ring_out(Frame frame) { hold(frame, ring_frames(step_at(frame))); }

void Voice::ring_in(Frame earliest) {
  const Frame frames = std::min(ring_frames(end_step_), begin_ - earliest);
  end_position_ = position_.advanced(-end_step_ * static_cast<double>(frames));
  end_ = begin_ - frames;
  hold(end_, frames);
}

void Voice::play_tail(Frame from, Frame to, Bus* bus) {
  if (bus == nullptr) return;
  to = std::min(to, end_);
  for (Frame frame = std::max(from, begin_); frame < to; frame += dsp::kMaxRun) {
    mix(frame, static_cast<int>(std::min<Frame>(dsp::kMaxRun, to - frame)), *bus);
  }
}

}  // namespace earshot::mixer
