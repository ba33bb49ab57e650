#include "spatial/hrtf/ear_responses.h"

#include <cmath>
#include <numeric>

#include "sound/resampler.h"

namespace earshot::spatial {

std::vector<float> response_at_rate(const HrirSet::Response& response, int from_rate, int rate,
                                    double gain, int frames, dsp::SincBank& filters) {
  const double step = static_cast<double>(from_rate) / rate;
  constexpr auto kSinc = sound::Interpolation::sinc_best;
  const auto before = static_cast<int>(std::ceil(sound::reach_of(kSinc, step) / step));
  std::vector<float> samples =
      sound::resample({from_rate, 1, response.samples}, -response.delay - before * step, step,
                      before + frames, filters, kSinc);
  // The resampler's ringing before frame 0 is added to frame 0, which preserves the gain in the
  // bass.
  samples[before] = std::accumulate(samples.begin(), samples.begin() + before + 1, 0.0F);
  samples.erase(samples.begin(), samples.begin() + before);
  // At a lower rate a response has fewer taps to sum, so multiplying by `step` keeps its gain.
  for (float& sample : samples) sample = static_cast<float>(sample * step * gain);
  return samples;
}

}  // namespace earshot::spatial
