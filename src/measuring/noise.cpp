#include "measuring/noise.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "measuring/statistics.h"

namespace earshot::measuring {
namespace {

constexpr int kAveragedSteps = 4;
constexpr int kGuardSteps = 4;  ///< kept clear of any sound, in case its timing is off

/// For each band, mean powers over kAveragedSteps at which there should be only noise.
using NoiseSamples = std::array<std::vector<double>, kBands>;

Powers mean_from(const Spectrogram& sound, int first) {
  Powers mean{};
  for (int step = first; step < first + kAveragedSteps; ++step)
    add_to(mean, sound[step], 1.0 / kAveragedSteps);
  return mean;
}

/// The lower quartile ignores sounds that stray into the samples. It lies below the mean of noise
/// by two thirds of a standard deviation, which depends on the band's width.
double noise_from(const std::vector<double>& samples, int band) {
  const double deviation = 1 / std::sqrt(band_width(band) * kAveragedSteps * kStepSeconds);
  return quantile(samples, 0.25) / (1 - 0.7 * deviation);
}

NoiseSamples samples_between(const Spectrogram& recorded, double from, double to) {
  NoiseSamples samples;
  const int end = std::min(recorded.steps(), static_cast<int>(to / kStepSeconds));
  for (int first = std::max(1, static_cast<int>(from / kStepSeconds));
       first + kAveragedSteps <= end; first += kAveragedSteps) {
    const Powers mean = mean_from(recorded, first);
    for (int band = 0; band < kBands; ++band) samples[band].push_back(mean[band]);
  }
  return samples;
}

/// Samples the bands in which no source would be heard at any gain. Where the scene's gain is 0,
/// the other engine's may not be.
NoiseSamples samples_beside_sources(const Expectation& expectation, const Spectrogram& aligned,
                                    int first_step) {
  NoiseSamples samples;
  const int end = std::min(aligned.steps(), expectation.mix.steps());
  for (int first = first_step; first + kAveragedSteps <= end; first += kAveragedSteps) {
    std::array<bool, kBands> is_taken{};
    for (const ExpectedSource& source : expectation.sources) {
      Powers sum{};
      for (int step = first - kGuardSteps; step < first + kAveragedSteps + kGuardSteps; ++step)
        add_to(sum, source.sound[step]);
      const Powers near = spread(sum, 2);
      const double faint = 1e-6 * total_of(sum);
      for (int band = 0; band < kBands; ++band) is_taken[band] |= near[band] > faint;
    }
    const Powers mean = mean_from(aligned, first);
    for (int band = 0; band < kBands; ++band) {
      if (!is_taken[band]) samples[band].push_back(mean[band]);
    }
  }
  return samples;
}

/// The noise of the nearest band that has an estimate, at the same power for each Hz.
double noise_like_neighbour(const NoiseSamples& samples, int band) {
  for (int offset = 1; offset < kBands; ++offset) {
    for (const int near : {band + offset, band - offset}) {
      // The lowest band also holds any constant offset of the samples.
      if (near > 0 && near < kBands && samples[near].size() >= 2)
        return noise_from(samples[near], near) * band_width(band) / band_width(near);
    }
  }
  return 0;
}

/// What follows the scene may be noise, or a sound that the engine let play on. It counts as noise
/// only if it is far below the scene's loudest part, and no louder than its quietest.
bool is_noise_after(const NoiseSamples& after, const Spectrogram& aligned, int steps) {
  double level = 0;
  for (int band = 0; band < kBands; ++band) level += noise_from(after[band], band);
  std::vector<double> during;
  for (int first = 0; first + kAveragedSteps <= steps; first += kAveragedSteps)
    during.push_back(total_of(mean_from(aligned, first)));
  return level < 0.01 * quantile(during, 1) && level < 1.5 * quantile(during, 0.02);
}

}  // namespace

Powers estimate_noise(const Expectation& expectation, const Spectrogram& recorded,
                      const Spectrogram& aligned, const Clock& clock) {
  const int steps = expectation.mix.steps();
  const double guard = kGuardSteps * kStepSeconds;
  const double end = clock.at(steps * kStepSeconds) + guard;
  NoiseSamples outside = samples_between(recorded, clock.latency - 5, clock.latency - guard);
  if (outside[0].empty()) {
    NoiseSamples after = samples_between(recorded, end, end + 5);
    if (is_noise_after(after, aligned, steps)) outside = std::move(after);
  }
  const int first_step = static_cast<int>(std::max(0.0, -clock.latency) / kStepSeconds) + 1;
  const NoiseSamples inside = samples_beside_sources(expectation, aligned, first_step);
  Powers noise{};
  for (int band = 0; band < kBands; ++band) {
    // The greater estimate holds, since a recording may have been padded with silence.
    const double power = std::max(noise_from(outside[band], band),
                                  inside[band].size() >= 2 ? noise_from(inside[band], band) : 0);
    const bool is_known = power > 0 || inside[band].size() >= 2;
    noise[band] = static_cast<float>(is_known ? power : noise_like_neighbour(inside, band));
  }
  return noise;
}

}  // namespace earshot::measuring
