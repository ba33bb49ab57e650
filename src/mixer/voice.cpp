#include "mixer/voice.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "mixer/read_positions.h"
#include "simd/vectorized.h"

namespace earshot::mixer {
namespace {

/// The fractional bits that a sound::Position has beyond the 32 of a dsp::Stride.
constexpr int kDroppedBits = sound::Position::kFractionBits - 32;

}  // namespace

Voice::Voice(sound::Cursor cursor, sound::Position position, const VoiceMode& mode,
             const spatial::Panner& panner, Frame frame, double step, const Aims& aims,
             std::pmr::memory_resource* memory)
    : cursor_(std::move(cursor)),
      interpolation_(mode.interpolation),
      spatialiser_(panner, mode, cursor_.playlist->channels(), aims, memory),
      is_heard_(mode.transmission.is_heard),
      is_plain_(is_heard_ && spatialiser_.is_spatialised() && spatialiser_.routes().empty()),
      begin_(frame),
      position_(position),
      end_(frame),
      end_position_(position),
      end_filter_(filter_for(step)),
      end_step_(step) {
  stride_ = {position.short_fraction(), dsp::to_stride(step), 0};
  set_looping(frame, cursor_.looping);
  if (aims.filters.used) add_filters(&aims);
  if (PathFilters::are_needed(mode.transmission, aims)) {
    path_ = make_pooled<PathFilters>(memory, mode.transmission, aims, spatialiser_.rate(), memory);
    is_plain_ = false;
  }
  if (mode.routing == Routing::field)
    rotator_ = make_pooled<FieldRotator>(memory, cursor_.playlist->channels().count, aims);
}

__attribute__((noinline)) void Voice::add_filters(const Aims* start) {
  is_plain_ = false;
  std::pmr::memory_resource* memory = spatialiser_.memory();
  filters_ = make_pooled<VoiceFilters>(memory, spatialiser_.rate(), cursor_.playlist->channels(),
                                       start, memory);
}

void Voice::set_looping(Frame frame, bool looping) {
  cursor_.looping = looping && position_at(frame).reached() < cursor_.playlist->loop_end();
}

int Voice::filter_for(double step) const { return sound::filter_for(interpolation_, step); }

Frame Voice::play(const Segments& segments, Frame to, Output* output) {
  return simd::vectorized([&, to, output] {
    if (segments.aims.filters.used && !filters_) add_filters(/*start=*/nullptr);
    Spatialiser::Plan plan;
    spatialiser_.plan(segments, plan);
    return simd::also_for_one(
        segments.count, [&](int count) { return play_planned(segments, count, plan, to, output); });
  });
}

/// Makes one of the segments of `positions` the current one, as far as reading the sound goes.
EARSHOT_VECTOR_INLINE inline void Voice::enter(const ReadPositions& positions, int segment,
                                               Frame begin, int frames) {
  begin_ = begin;
  end_ = begin + frames;
  position_ = segment == 0 ? end_position_ : positions.end_of(segment - 1);
  end_position_ = positions.end_of(segment);
  stride_ = {position_.short_fraction(), positions.strides[segment].step,
             positions.strides[segment].slope};
}

__attribute__((flatten)) void Voice::begin_tick(const Segments& segment) {
  Segments tick(1, kTick, segment.aims);  // a copy whose size the compiler knows
  tick.step[0] = segment.step[0];
  tick.mean_step[0] = segment.mean_step[0];
  enter(ReadPositions(tick, 1, end_position_, end_step_), 0, end_, kTick);
  end_step_ = tick.step[0];
  filter_ = std::exchange(end_filter_, filter_for(end_step_));
  spatialiser_.begin_tick(tick);
  cursor_.playlist->look_past(end_position_.reached());
}

/// Plays the first `count` segments, but stops at the frame `to` or at the sound's end. Returns the
/// frame where it stopped, whose segment becomes the current one.
EARSHOT_VECTOR_INLINE inline Frame Voice::play_planned(const Segments& segments, int count,
                                                       const Spatialiser::Plan& plan, Frame to,
                                                       Output* output) {
  const ReadPositions positions(segments, count, end_position_, end_step_);
  const Frame origin = end_position_.frame;
  cursor_.playlist->look_past(positions.end_of(count - 1).reached());
  const auto ends_in = [&](int segment) {
    return cursor_.is_used_up(positions.end_of(segment).reached());
  };
  // If the sound ends, drop the segments after the one in which it does.
  if (ends_in(count - 1)) {
    count = 1;
    while (!ends_in(count - 1)) ++count;
  }

  // Consecutive segments of one kind, plain copies or resampled with one filter, are mixed in one
  // batch. A segment that crossfades between two filters is a batch of its own. So the kind is 1
  // for a plain copy, 0 for resampling, and a negative number of its own for each crossfade.
  std::array<int, kMaxInstants + 1> filters;
  filters[0] = end_filter_;
  for (int i = 0; i < count; ++i) filters[i + 1] = filter_for(segments.step[i]);
  Series<int> kinds;
  for (int i = 0; i < count; ++i)
    kinds[i] = filters[i] != filters[i + 1] ? -1 - i : positions.strides[i].is_whole() ? 1 : 0;

  Frame stop = end_;
  for (int first = 0, last = 0; first < count; first = ++last) {
    const int most = std::min(count, first + dsp::kMaxRuns) - 1;
    while (last < most && kinds[last + 1] == kinds[first]) ++last;
    const Frame from = end_;
    enter(positions, last, from + Frame{segments.frames} * (last - first), segments.frames);
    filter_ = filters[last];
    end_filter_ = filters[last + 1];
    stop = last + 1 < count ? end_ : stop_between(begin_, std::min(to, end_));
    if (output != nullptr && stop > from)
      mix(origin, &positions.strides[first], {from, static_cast<int>(stop - from), 0, &plan, first},
          *output);
  }
  end_step_ = segments.step[count - 1];
  spatialiser_.enter(plan, count - 1, begin_);
  wrap(stop);
  return stop;
}

void Voice::list_memory(Frame frames, WorkingSet& memory) const {
  spatialiser_.list_memory(memory);
  sound::list_input(cursor_, end_position_.frame, frames, interpolation_, end_filter_, memory);
}

sound::Position Voice::position_at(Frame frame) const {
  if (frame == end_) return end_position_;
  // A stride's values are in fixed point, with 32 fractional bits.
  const std::int64_t offset = stride_.after(frame - begin_).position;
  return {position_.frame + (offset >> 32), (offset & 0xFFFFFFFF) << kDroppedBits};
}

double Voice::step_at(Frame frame) const {
  if (frame == end_) return end_step_;
  return static_cast<double>(stride_.after(frame - begin_).step) * 0x1p-32;
}

bool Voice::ended_at(Frame frame) const { return cursor_.is_used_up(position_at(frame).reached()); }

/// The frame in [from, to] at which the sound ends, or `to` if it plays on.
Frame Voice::stop_between(Frame from, Frame to) const {
  if (!ended_at(to)) return to;
  while (!ended_at(from)) ++from;
  return from;
}

Frame Voice::play(Frame from, Frame to, Output* output) {
  const Frame stop = stop_between(from, to);
  if (output != nullptr && stop > from) mix(from, static_cast<int>(stop - from), *output);
  wrap(stop);
  return stop;
}

/// Takes the position back by whole loops if it has passed the loop's end at `frame`.
void Voice::wrap(Frame frame) {
  if (!cursor_.looping) return;
  const Frame passed = cursor_.wrap(position_at(frame).reached());
  position_.frame -= passed;
  end_position_.frame -= passed;
}

/// The fade-in's gain at the frame before `frame`. The gain rises by one step in every frame,
/// including the first.
float Voice::fade_before(Frame frame) const {
  if (frame >= fade_in_from_ + kFadeFrames) return 1;
  return static_cast<float>(frame - fade_in_from_) / kFadeFrames;
}

/// Mixes `count` frames of the current segment.
void Voice::mix(Frame from, int count, Output& output) {
  const auto index = static_cast<int>(from - begin_);
  const dsp::Stride stride = stride_.after(index);
  mix(position_.frame, &stride, {from, count, index}, output);
}

/// Mixes a stretch of frames, read at `strides`, whose positions count from the playlist's frame
/// `origin`.
void Voice::mix(Frame origin, const dsp::Stride* strides, const Spatialiser::Stretch& stretch,
                Output& output) {
  const sound::Batch batch{origin,  strides,     stretch.count, interpolation_,
                           filter_, end_filter_, stretch.index, static_cast<int>(end_ - begin_)};
  if (is_plain_ && fade_before(stretch.from) == 1) {
    // A muted voice need not be resampled. The exception is a sound of unknown length, whose end is
    // found only by reading it.
    const bool is_skipped = spatialiser_.is_muted(stretch) && !cursor_.playlist->is_open_ended();
    return spatialiser_.add_spatialised(
        is_skipped ? nullptr : output.workspace.resampler.read(cursor_, 0, batch), stretch, output);
  }
  mix_channels(batch, stretch, output);
}

/// Resamples one channel, and applies the fade-in. The result is valid until the next channel is
/// read.
const float* Voice::read(int channel, const sound::Batch& batch, Frame from, Workspace& workspace,
                         float* scratch) const {
  if (from >= cut_from_) {
    std::fill_n(scratch, batch.count, 0.0F);
    return scratch;
  }
  const float* signal = workspace.resampler.read(cursor_, channel, batch);
  if (fade_before(from) == 1) return signal;
  const auto risen = static_cast<int>(from - fade_in_from_);
  const int fading = std::min(batch.count, kFadeFrames - risen);
  for (int i = 0; i < fading; ++i)
    scratch[i] = signal[i] * (static_cast<float>(risen + i + 1) / kFadeFrames);
  std::copy(signal + fading, signal + batch.count, scratch + fading);
  return scratch;
}

const float* Voice::read_mono(const spatial::Routes& routes, const sound::Batch& batch, Frame from,
                              Workspace& workspace, float* scratch) const {
  if (cursor_.playlist->channels().count == 1) return read(0, batch, from, workspace, scratch);
  std::array<float, dsp::kMaxBatch> channel;
  std::array<dsp::Ramp, dsp::kMaxRuns> gains;
  std::fill_n(scratch, dsp::kMaxBatch, 0.0F);
  for (const spatial::Route& route : routes) {
    gains.fill({route.gain});
    workspace.kernels.add_scaled(read(route.input, batch, from, workspace, channel.data()),
                                 gains.data(), 0, batch.count, scratch);
  }
  return scratch;
}

/// Filters the mono signal, and adds it from the voice's direction. `mono` may be in `scratch`.
void Voice::mix_spatialised(const float* mono, const Spatialiser::Stretch& stretch, Output& output,
                            float* scratch) {
  std::array<float, dsp::kMaxBatch> for_tail;
  const bool has_tail_signal =
      filters_ && filters_->filter_for_tail(mono, stretch, for_tail.data());
  const float* arriving = filters_ ? filters_->direct_mix(mono, stretch, scratch) : mono;
  if (path_)
    arriving = path_->process(arriving, has_tail_signal ? for_tail.data() : nullptr, stretch,
                              output, scratch);
  if (is_heard_) spatialiser_.add_spatialised(arriving, stretch, output);
}

/// Mixes a voice that has several channels, filters or a fade-in. It is not inlined, to keep it out
/// of the loop that most voices run.
__attribute__((noinline)) void Voice::mix_channels(const sound::Batch& batch,
                                                   const Spatialiser::Stretch& stretch,
                                                   Output& output) {
  Workspace& workspace = output.workspace;
  std::array<float, dsp::kMaxBatch> buffer;
  float* const scratch = buffer.data();
  const auto read_direct = [&](int channel) {
    const float* signal = read(channel, batch, stretch.from, workspace, scratch);
    return filters_ ? filters_->direct(channel, signal, stretch, scratch) : signal;
  };
  const bool sends = filters_ && filters_->has_sends(stretch);
  if (!is_heard_ && !sends && !path_) return;
  if (sends || spatialiser_.is_spatialised()) {
    const float* mono = read_mono(sends ? filters_->routes_to_mono() : spatialiser_.routes(), batch,
                                  stretch.from, workspace, scratch);
    if (sends) filters_->send(mono, stretch, output);
    if (spatialiser_.is_spatialised()) {
      mix_spatialised(mono, stretch, output, scratch);
      // The channels' filters have state, so they run even while the separate channels are not
      // heard.
      if (!spatialiser_.can_spread() || (!filters_ && !spatialiser_.is_spread(stretch))) return;
    }
  }
  if (!is_heard_) return;
  // Only an ambisonic sound field has a rotator, through which each of its channels goes.
  if (rotator_) rotator_->turn(stretch, workspace);
  for (int channel = 0; rotator_ && channel < cursor_.playlist->channels().count; ++channel) {
    spatialiser_.scale(read_direct(channel), stretch, workspace.kernels, scratch);
    rotator_->add(channel, scratch, stretch, output);
  }
  // The routes are ordered by input channel, so each channel is read once.
  const float* signal = nullptr;
  int input = -1;
  for (const spatial::Route& route : spatialiser_.channel_routes()) {
    if (std::exchange(input, route.input) != route.input) signal = read_direct(input);
    spatialiser_.add_routed(signal, route, stretch, output);
  }
}

/// Replaces the segment with `frames` frames that keep the step and gains of `frame`.
void Voice::hold(Frame frame, Frame frames, const dsp::Ramp& fade) {
  const double step = step_at(frame);
  position_ = position_at(frame);
  stride_ = {position_.short_fraction(), dsp::to_stride(step), 0};
  const auto index = static_cast<int>(frame - begin_);
  spatialiser_.hold(index, frame == end_, fade);
  if (filters_) filters_->hold(index, frame == end_, fade);
  if (path_) path_->hold(index, frame == end_, fade);
  if (rotator_) rotator_->hold(index, frame == end_);
  filter_ = end_filter_ = filter_for(std::min(step, dsp::SincBank::kMaxStep));
  begin_ = frame;
  end_ = frame + frames;
}

/// For how many output frames the resampler rings beyond either end of the sound.
Frame Voice::ring_frames(double step) const {
  const double frames = std::ceil(sound::reach_of(interpolation_, step) / step);
  return static_cast<Frame>(std::min<double>(frames, kMaxRingFrames));
}

Frame Voice::filter_ring_frames() const {
  return (filters_ ? filters_->ring_frames() : 0) + (path_ ? path_->ring_frames() : 0);
}

void Voice::fade_out(Frame frame) {
  // The gain is already one step down in the first frame, so that a fade-out and a fade-in sum to
  // exactly 1.
  constexpr dsp::Ramp kFade{1 - 1.0F / kFadeFrames, -1.0F / kFadeFrames};
  hold(frame, kFadeFrames - 1, kFade.times(fade_before(frame)));
  fade_in_from_ = -kNever;
}

void Voice::ring_out(Frame frame) {
  hold(frame, ring_frames(step_at(frame)) + filter_ring_frames());
}

void Voice::ring_in(Frame earliest) {
  // Step back by `frames`, and play up to the voice's first frame. Another voice plays the sound
  // from there, so this one's input is cut there and only its filters ring on.
  const Frame frames = std::min(ring_frames(end_step_), begin_ - earliest);
  end_position_ = position_.advanced(-end_step_ * static_cast<double>(frames));
  cut_from_ = begin_;
  end_ = begin_ - frames;
  hold(end_, frames + filter_ring_frames());
}

void Voice::play_release(Frame from, Frame to, Output* output) {
  if (output == nullptr) return;
  for (Frame frame = std::max(from, begin_); frame < std::min(to, release_end());) {
    // A release has up to three phases, and no run may span two: up to `cut_from_`, up to `end_`,
    // and the binaural filter's ring-out.
    const Frame next = frame < std::min(cut_from_, end_) ? std::min(cut_from_, end_)
                       : frame < end_                    ? end_
                                                         : release_end();
    const Frame until = std::min({to, frame + dsp::kMaxRun, next});
    if (frame < end_) {
      mix(frame, static_cast<int>(until - frame), *output);
    } else {
      spatialiser_.add_silence(frame, static_cast<int>(until - frame), *output);
    }
    frame = until;
  }
}

}  // namespace earshot::mixer
