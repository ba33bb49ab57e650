#include "mixer/voice.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "math/portable.h"
#include "math/vectorized.h"

namespace earshot::mixer {
namespace {

constexpr int kDroppedBits = Position::kFractionBits - 32;

/// In units of the last of 32 fractional bits.
double to_fixed(double value) { return portable::nearest_whole(value * 0x1p32); }

/// To the nearest stride position, so that one a hair short of a whole frame is copied plainly.
std::int64_t stride_position(const Position& position) {
  return (position.fraction + (1 << (kDroppedBits - 1))) >> kDroppedBits;
}

}  // namespace

Voice::Voice(Tape tape, Position position, const Manner& manner, const Panner& panner, Frame frame,
             const Target& target)
    : tape_(std::move(tape)),
      interpolation_(manner.interpolation),
      placement_(panner, manner.routing, tape_.playlist->channels(), target),
      begin_(frame),
      position_(position),
      end_(frame),
      end_position_(position),
      end_filter_(filter_for(target.step)),
      end_step_(target.step) {
  stride_ = {stride_position(position), static_cast<std::int64_t>(to_fixed(target.step)), 0};
  set_looping(frame, tape_.looping);
}

void Voice::set_looping(Frame frame, bool looping) {
  tape_.looping = looping && position_at(frame).reached() < tape_.playlist->loop_end();
}

int Voice::filter_for(double step) const {
  return interpolation_ == Interpolation::sinc ? dsp::SincBank::index_for(step) : 0;
}

EARSHOT_VECTORIZED Frame Voice::play(const Glides& glides, Frame to, Bus* bus) {
  Placement::Plan plan;
  placement_.plan(glides, plan);
  const int count = glides.count;
  const double frames = glides.frames;
  const double per_frame = 1 / frames;
  Series<double> steps;
  Series<double> slopes;
  slopes[0] = glides.step[0] - end_step_;
  for (int i = 1; i < count; ++i) slopes[i] = glides.step[i] - glides.step[i - 1];
  for (int i = 0; i < count; ++i) {
    // The bound keeps every step positive: a voice never plays backwards.
    const double mean = glides.mean_step[i];
    const double rise = bounded(slopes[i], -1.9 * mean, 1.9 * mean);
    slopes[i] = to_fixed(rise * per_frame);
    steps[i] = to_fixed(mean - (rise - rise * per_frame) / 2);
  }
  for (int i = 0;; ++i) {
    begin_ = std::exchange(end_, end_ + glides.frames);
    position_ = std::exchange(end_position_, end_position_.advanced(glides.mean_step[i] * frames));
    filter_ = std::exchange(end_filter_, filter_for(glides.step[i]));
    end_step_ = glides.step[i];
    stride_ = {stride_position(position_), static_cast<std::int64_t>(steps[i]),
               static_cast<std::int64_t>(slopes[i])};
    placement_.enter(glides, plan, i, begin_);
    const Frame stop = play(begin_, std::min(to, end_), bus);
    if (i + 1 == count || ended_at(stop)) return stop;
  }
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
  const bool wraps = tape_.looping && tape_.playlist->loop_length() > 0;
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
  if (reached < playlist.loop_end() || playlist.loop_length() == 0) return;
  const Frame passed =
      (reached - playlist.loop_begin()) / playlist.loop_length() * playlist.loop_length();
  position_.frame -= passed;
  end_position_.frame -= passed;
  tape_.looped += passed;
}

/// The fade-in's level at the frame before `frame`; it rises one step in each frame, the first too.
float Voice::fade_before(Frame frame) const {
  if (frame >= fade_in_from_ + kFadeFrames) return 1;
  return static_cast<float>(frame - fade_in_from_) / kFadeFrames;
}

void Voice::mix(Frame from, int count, Bus& bus) {
  const auto index = static_cast<int>(from - begin_);
  const Run run{position_.frame, stride_.after(index), count, interpolation_,
                filter_,         end_filter_,          index, static_cast<int>(end_ - begin_)};
  if (placement_.is_placed() && placement_.routes().empty() && fade_before(from) == 1) {
    return placement_.add_placed(bus.resampler().read(tape_, 0, run), index, from, count, bus);
  }
  mix_channels(run, from, bus);
}

/// The general case, kept out of the loop that most voices run.
__attribute__((noinline)) void Voice::mix_channels(const Run& run, Frame from, Bus& bus) {
  const int index = run.index;
  const int count = run.count;
  std::array<float, dsp::kMaxRun> faded;
  const auto read = [&](int channel) {
    const float* signal = bus.resampler().read(tape_, channel, run);
    if (fade_before(from) == 1) return signal;
    for (int i = 0; i < count; ++i) faded[i] = signal[i] * fade_before(from + i + 1);
    return static_cast<const float*>(faded.data());
  };

  if (!placement_.is_placed()) {
    const float* signal = nullptr;
    int input = -1;
    for (const Route& route : placement_.routes()) {
      if (std::exchange(input, route.input) != route.input) signal = read(input);
      placement_.add_routed(signal, route, index, from, count, bus);
    }
  } else if (placement_.routes().empty()) {
    placement_.add_placed(read(0), index, from, count, bus);
  } else {
    std::array<float, dsp::kMaxRun> mono{};
    for (const Route& route : placement_.routes()) {
      const dsp::Ramp gain{route.gain};
      bus.kernels().add_scaled(read(route.input), {&gain, 1}, 0, count, mono.data());
    }
    placement_.add_placed(mono.data(), index, from, count, bus);
  }
}

/// Replaces the glide with `frames` frames that keep the step and gains of `frame`.
void Voice::hold(Frame frame, Frame frames, const dsp::Ramp& fade) {
  const double step = step_at(frame);
  position_ = position_at(frame);
  stride_ = {stride_position(position_), static_cast<std::int64_t>(to_fixed(step)), 0};
  placement_.hold(static_cast<int>(frame - begin_), frame == end_, fade);
  filter_ = end_filter_ = filter_for(std::min(step, dsp::SincBank::kMaxStep));
  begin_ = frame;
  end_ = frame + frames;
}

Frame Voice::ring_frames(double step) const {
  const double frames = std::ceil(reach_of(interpolation_, step) / step);
  return static_cast<Frame>(std::min<double>(frames, kMaxRingFrames));
}

void Voice::fade_out(Frame frame) {
  // One step down in the first frame already, to mirror a fade-in: the two sum to 1.
  constexpr dsp::Ramp kFade{1 - 1.0F / kFadeFrames, -1.0F / kFadeFrames};
  hold(frame, kFadeFrames - 1, kFade.times(fade_before(frame)));
  fade_in_from_ = -kNever;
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
  for (Frame frame = std::max(from, begin_); frame < std::min(to, tail_end());) {
    const Frame until = std::min({to, frame + dsp::kMaxRun, frame < end_ ? end_ : tail_end()});
    if (frame < end_) {
      mix(frame, static_cast<int>(until - frame), *bus);
    } else {
      placement_.add_silence(frame, static_cast<int>(until - frame), *bus);
    }
    frame = until;
  }
}

}  // namespace earshot::mixer
