// Sinc resampling has a filter for each range of steps (playback speeds). Filter 0, for steps up to
// about 1, works in two stages: the input is oversampled by 3, and a short filter interpolates the
// result. For a sound that repeats, the first stage's result is cached. Every other filter reads
// the input directly.

#include "sound/resampler.h"

#include <algorithm>

#include "dsp/prefetch.h"

namespace earshot::sound {
namespace {

/// Prefetches only the start of the input, as the kernels prefetch the rest while they run.
void prefetch(const float* frames, Frame count) {
  dsp::prefetch(frames, 0, std::min<Frame>(count, 2 * dsp::kPrefetchReach));
}

}  // namespace

double reach_of(Interpolation interpolation, double step) {
  switch (interpolation) {
    case Interpolation::linear: return 1;
    case Interpolation::cubic: return 2;
    case Interpolation::sinc_best: return dsp::SincBank::kBestTaps / 2.0 * std::max(1.0, step);
    case Interpolation::sinc: break;
  }
  return dsp::SincBank::kBaseTaps / 2.0 * std::max(1.0, step);
}

void list_input(const Cursor& cursor, Frame first, Frame frames, Interpolation interpolation,
                int filter, WorkingSet& memory) {
  // The step is taken to be about 1. The margin allows for a larger one, and for the filter's taps.
  constexpr Frame kMargin = dsp::SincBank::kBaseTaps;
  const Frame count = std::min<Frame>(frames, dsp::kPrefetchReach);
  cursor.playlist->list_memory(memory);
  const auto [samples, input] = cursor.playlist->view(0, first - kMargin, count + 2 * kMargin);
  if (input == nullptr) return;
  if (interpolation == Interpolation::sinc && filter == 0) {
    memory.add(*samples);
    const Frame offset = input + kMargin - samples->planes.data();
    if (const float* kept = samples->oversampled.find(offset, count))
      return memory.add(kept, count * dsp::SincBank::kOversampling * sizeof(float));
  }
  memory.add(input, (count + 2 * kMargin) * sizeof(float));
}

Resampler::Resampler(const dsp::Kernels& kernels, dsp::SincBank& filters,
                     std::shared_ptr<CacheBudget> budget)
    : kernels_(&kernels), filters_(&filters), budget_(std::move(budget)) {}

void Resampler::reserve() {
  constexpr auto kMaxStep = static_cast<std::size_t>(dsp::SincBank::kMaxStep);
  window_.reserve(dsp::kMaxBatch * kMaxStep + 2 * kMaxStep * dsp::SincBank::kBestTaps);
  // A batch that reads the oversampled sound has a large step only while it crossfades to another
  // filter, and it then has a single run.
  oversampled_.reserve((dsp::kMaxRun * kMaxStep + dsp::kMaxBatch) * dsp::SincBank::kOversampling);
}

const float* Resampler::oversampled(const Cursor& cursor, int channel, Frame first, Frame count) {
  constexpr int kTaps = dsp::SincBank::kBaseTaps;
  if (const auto [samples, frames] = cursor.view(channel, first - kTaps / 2, count + kTaps);
      frames) {
    // The cache takes all of a sound's channels as one signal, so this counts from its first
    // sample.
    const Frame offset = frames + kTaps / 2 - samples->planes.data();
    if (const float* kept = samples->oversampled.find(offset, count)) {
      prefetch(kept, count * dsp::SincBank::kOversampling);
      return kept;
    }
    prefetch(frames, count + kTaps);
    if (budget_)
      samples->oversampled.note_miss(samples->planes, count, *kernels_, *filters_, budget_);
  }
  // The kernel rounds its count up to a whole run, so it needs room and input for that many frames.
  const Frame most = count + dsp::kMaxRun;
  oversampled_.resize(
      std::max<Frame>(most * dsp::SincBank::kOversampling, std::ssize(oversampled_)));
  kernels_->oversample(cursor.read(channel, first - kTaps / 2, most + kTaps, window_) + kTaps / 2,
                       filters_->midpoints(), static_cast<int>(count), oversampled_.data());
  return oversampled_.data();
}

void Resampler::filter(const Cursor& cursor, int channel, const Batch& batch, int index,
                       float* out) {
  const dsp::SincFilter& sinc = filters_->filter(index);
  if (index != 0) {
    const float* in = window(cursor, channel, batch, sinc.taps);
    prefetch(in, batch.last_frame() - batch.first_frame() + sinc.taps);
    return kernels_->sinc(in, batch.strides, sinc, batch.count, out);
  }
  // Filter 0 works in two stages: oversampling, and then a short filter on the result.
  constexpr int kFactor = dsp::SincBank::kOversampling;
  static_assert(dsp::kDelayLatency == kFactor,
                "the short filter reaches one frame back, and two on");
  // The oversampled input runs from 1 frame before the batch's first to 2 frames after its last.
  // That is `last - first + 4` frames.
  const Frame first = batch.first_frame();
  const float* in =
      oversampled(cursor, channel, batch.origin + first - 1, batch.last_frame() - first + 4);
  std::array<dsp::Stride, dsp::kMaxRuns> strides;
  for (int run = 0; run * dsp::kMaxRun < batch.count; ++run) {
    const auto& [position, step, slope] = batch.strides[run];
    strides[run] = {position * kFactor, step * kFactor, slope * kFactor};
  }
  kernels_->sinc(in + (strides[0].frame() - first * kFactor), strides.data(), sinc, batch.count,
                 out);
}

/// Blends `out_`, which holds the new filter's output, with the old filter's output.
void Resampler::crossfade(const Cursor& cursor, int channel, const Batch& batch) {
  const float slope = 1 / static_cast<float>(batch.segment_frames);
  const dsp::Ramp rising{0, slope};
  const dsp::Ramp falling{1, -slope};
  filter(cursor, channel, batch, batch.old_filter, old_out_.data());
  kernels_->scale(out_.data(), &rising, batch.index, batch.count, out_.data());
  kernels_->add_scaled(old_out_.data(), &falling, batch.index, batch.count, out_.data());
}

const float* Resampler::read_steady(const Cursor& cursor, int channel, const Position& position,
                                    double step, int count, Interpolation sinc) {
  const int filter = filter_for(sinc, std::min(step, dsp::SincBank::kMaxStep));
  const dsp::Stride stride{position.short_fraction(), dsp::to_stride(step), 0};
  return read(cursor, channel, {position.frame, &stride, count, sinc, filter, filter, 0, 1});
}

std::vector<float> resample(Samples samples, double first, double step, int count,
                            dsp::SincBank& filters, Interpolation sinc) {
  const dsp::Kernels kernels = dsp::current_kernels();
  Resampler resampler(kernels, filters);
  const auto playlist = std::make_shared<Playlist>();
  playlist->append(std::make_shared<Samples>(std::move(samples)));
  std::vector<float> result(count);
  for (int done = 0; done < count; done += dsp::kMaxRun) {
    const int run = std::min(dsp::kMaxRun, count - done);
    const Position position = Position{}.advanced(first + done * step);
    std::copy_n(resampler.read_steady({playlist}, 0, position, step, run, sinc), run,
                result.begin() + done);
  }
  return result;
}

}  // namespace earshot::sound
