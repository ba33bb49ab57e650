#include "mixer/resampler.h"

#include <algorithm>
#include <cmath>

namespace earshot::mixer {
namespace {

constexpr std::int64_t kOne = std::int64_t{1} << 32;
constexpr int kLinearTaps = 2;
constexpr int kCubicTaps = 4;

/// True if every position is a whole frame, one after the other, and no filter is stretched.
bool is_plain_copy(const Run& run) {
  return run.stride.step == kOne && run.stride.slope == 0 && run.stride.position % kOne == 0 &&
         run.old_filter == 0 && run.filter == 0;
}

}  // namespace

double reach_of(Interpolation interpolation, double step) {
  switch (interpolation) {
    case Interpolation::linear: return kLinearTaps / 2.0;
    case Interpolation::cubic: return kCubicTaps / 2.0;
    case Interpolation::sinc: break;
  }
  return dsp::SincBank::kBaseTaps / 2.0 * std::max(1.0, step);
}

Resampler::Resampler(const dsp::Kernels& kernels, dsp::SincBank& filters)
    : kernels_(&kernels), filters_(&filters) {}

const float* Resampler::window(const Tape& tape, int channel, const Run& run, int taps) {
  const Frame count = (run.stride.after(run.count - 1).position >> 32) + taps;
  if (static_cast<Frame>(window_.size()) < count) window_.resize(count);
  return tape.read(channel, run.origin - (taps - 1) / 2, count, window_.data());
}

void Resampler::filter(const Tape& tape, int channel, const Run& run, int index, float* out) {
  const dsp::SincFilter& sinc = filters_->filter(index);
  kernels_->sinc(window(tape, channel, run, sinc.taps), run.stride, sinc, run.count, out);
}

const float* Resampler::read(const Tape& tape, int channel, const Run& run) {
  if (is_plain_copy(run)) return window(tape, channel, run, 1) + (run.stride.position >> 32);
  float* out = out_.data();
  switch (run.interpolation) {
    case Interpolation::linear:
      kernels_->linear(window(tape, channel, run, kLinearTaps), run.stride, run.count, out);
      break;
    case Interpolation::cubic:
      kernels_->cubic(window(tape, channel, run, kCubicTaps), run.stride, run.count, out);
      break;
    case Interpolation::sinc:
      filter(tape, channel, run, run.filter, out);
      if (run.old_filter != run.filter) {
        const float slope = 1 / static_cast<float>(run.glide_frames);
        filter(tape, channel, run, run.old_filter, old_out_.data());
        kernels_->scale(out, {0, slope}, run.index, run.count, out);
        kernels_->add_scaled(old_out_.data(), {1, -slope}, run.index, run.count, out);
      }
      break;
  }
  return out;
}

std::vector<float> resample(Samples samples, double first, double step, int count,
                            dsp::SincBank& filters) {
  const dsp::Kernels kernels = dsp::best_kernels();
  Resampler resampler(kernels, filters);
  const auto playlist = std::make_shared<Playlist>();
  playlist->append(std::make_shared<Samples>(std::move(samples)));
  const int filter = dsp::SincBank::index_for(std::min(step, dsp::SincBank::kMaxStep));
  std::vector<float> result(count);
  for (int done = 0; done < count; done += dsp::kMaxRun) {
    const double position = first + done * step;
    const double whole = std::floor(position);
    const Run run{static_cast<Frame>(whole),
                  {std::llround((position - whole) * kOne), std::llround(step * kOne), 0},
                  std::min(dsp::kMaxRun, count - done),
                  Interpolation::sinc,
                  filter,
                  filter,
                  0,
                  1};
    std::copy_n(resampler.read({playlist}, 0, run), run.count, result.begin() + done);
  }
  return result;
}

}  // namespace earshot::mixer
