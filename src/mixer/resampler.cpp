#include "mixer/resampler.h"

#include <algorithm>
#include <cmath>

namespace earshot::mixer {

double reach_of(Interpolation interpolation, double step) {
  switch (interpolation) {
    case Interpolation::linear: return 1;
    case Interpolation::cubic: return 2;
    case Interpolation::sinc: break;
  }
  return dsp::SincBank::kBaseTaps / 2.0 * std::max(1.0, step);
}

Resampler::Resampler(const dsp::Kernels& kernels, dsp::SincBank& filters)
    : kernels_(&kernels), filters_(&filters) {}

void Resampler::crossfade(const Tape& tape, int channel, const Run& run) {
  const float slope = 1 / static_cast<float>(run.glide_frames);
  const dsp::Ramp falling{1, -slope};
  filter(tape, channel, run, run.old_filter, old_out_.data());
  kernels_->scale(out_.data(), {0, slope}, run.index, run.count, out_.data());
  kernels_->add_scaled(old_out_.data(), {&falling, 1}, run.index, run.count, out_.data());
}

std::vector<float> resample(Samples samples, double first, double step, int count,
                            dsp::SincBank& filters) {
  const dsp::Kernels kernels = dsp::best_kernels();
  Resampler resampler(kernels, filters);
  const auto playlist = std::make_shared<Playlist>();
  playlist->append(std::make_shared<Samples>(std::move(samples)));
  const int filter = dsp::SincBank::index_for(std::min(step, dsp::SincBank::kMaxStep));
  constexpr double kOne = 0x1p32;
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
