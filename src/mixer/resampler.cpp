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

void Resampler::crossfade(const Tape& tape, int channel, const Batch& batch) {
  const float slope = 1 / static_cast<float>(batch.glide_frames);
  const dsp::Ramp rising{0, slope};
  const dsp::Ramp falling{1, -slope};
  filter(tape, channel, batch, batch.old_filter, old_out_.data());
  kernels_->scale(out_.data(), &rising, batch.index, batch.count, out_.data());
  kernels_->add_scaled(old_out_.data(), &falling, batch.index, batch.count, out_.data());
}

const float* Resampler::read_steady(const Tape& tape, int channel, const Position& position,
                                    double step, int count) {
  const int filter = dsp::SincBank::index_for(std::min(step, dsp::SincBank::kMaxStep));
  const dsp::Stride stride{position.short_fraction(), std::llround(step * 0x1p32), 0};
  return read(tape, channel,
              {position.frame, &stride, count, Interpolation::sinc, filter, filter, 0, 1});
}

std::vector<float> resample(Samples samples, double first, double step, int count,
                            dsp::SincBank& filters) {
  const dsp::Kernels kernels = dsp::best_kernels();
  Resampler resampler(kernels, filters);
  const auto playlist = std::make_shared<Playlist>();
  playlist->append(std::make_shared<Samples>(std::move(samples)));
  std::vector<float> result(count);
  for (int done = 0; done < count; done += dsp::kMaxRun) {
    const int run = std::min(dsp::kMaxRun, count - done);
    const Position position = Position{}.advanced(first + done * step);
    std::copy_n(resampler.read_steady({playlist}, 0, position, step, run), run,
                result.begin() + done);
  }
  return result;
}

}  // namespace earshot::mixer
