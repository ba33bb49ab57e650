#include "measuring/noise.h"

#include <algorithm>
#include <cmath>

#include "measuring/statistics.h"

namespace earshot::measuring {
namespace {

constexpr int kAveragedSteps = 4;
constexpr int kGuardSteps = 4;  ///< kept clear of any sound, in case its timing is off
/// How far before and after the scene the noise is sampled.
constexpr double kOutsideSeconds = 5;

/// Samples of the noise, in the statistical sense. For each band, each sample is a mean power over
/// kAveragedSteps steps at which there should be only noise.
using NoiseSamples = std::array<std::vector<double>, kBands>;

Powers mean_from(const Spectrogram& sound, int first) {
  Powers mean{};
  for (int step = first; step < first + kAveragedSteps; ++step)
    add_to(mean, sound[step], 1.0 / kAveragedSteps);
  return mean;
}

/// Estimates a band's mean noise power. It uses the lower quartile of the samples, which ignores
/// stray sounds. For noise, that quartile is about 0.7 standard deviations below the mean, so the
/// result is corrected by that much. The deviation depends on the band's width.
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
      // Band 0 is not used, because it also holds any DC offset of the recording.
      if (near > 0 && near < kBands && samples[near].size() >= 2)
        return noise_from(samples[near], near) * band_width(band) / band_width(near);
    }
  }
  return 0;
}

/// The total power of the recording while the scene plays, at its loudest and near its quietest.
struct PowerSpan {
  double loudest = 0;
  double quietest = 0;
};

PowerSpan span_during_scene(const Spectrogram& aligned, int first_step, int end_step) {
  std::vector<double> during;
  for (int first = first_step; first + kAveragedSteps <= end_step; first += kAveragedSteps)
    during.push_back(total_of(mean_from(aligned, first)));
  return {quantile(during, 1), quantile(during, 0.02)};
}

double total_noise(const NoiseSamples& samples) {
  double total = 0;
  for (int band = 0; band < kBands; ++band) total += noise_from(samples[band], band);
  return total;
}

/// Whether `a` has over four times the noise of `b`, in the bands for which `b` has samples.
bool is_louder_in_shared_bands(const NoiseSamples& a, const NoiseSamples& b) {
  double excess = 0;
  for (int band = 0; band < kBands; ++band) {
    if (b[band].size() >= 2) excess += noise_from(a[band], band) - 4 * noise_from(b[band], band);
  }
  return excess > 0;
}

}  // namespace

Powers estimate_noise(const Expectation& expectation, const Spectrogram& recorded,
                      const Spectrogram& aligned, const Clock& clock) {
  const int steps = expectation.mix.steps();
  const double guard = kGuardSteps * kStepSeconds;
  const double end = clock.at(steps * kStepSeconds) + guard;
  const int first_step = clock.steps_missed() + 1;
  const PowerSpan during = span_during_scene(aligned, first_step, std::min(steps, aligned.steps()));
  const NoiseSamples inside = samples_beside_sources(expectation, aligned, first_step);
  // Steady noise goes on through the scene, so it cannot be much louder than the scene's quietest
  // moments, or than the bands that the scene leaves empty. Anything louder is another sound, such
  // as a menu's. Taken for noise, that sound would excuse every error below its level.
  NoiseSamples outside =
      samples_between(recorded, clock.latency - kOutsideSeconds, clock.latency - guard);
  if (total_noise(outside) > 4 * during.quietest || is_louder_in_shared_bands(outside, inside))
    outside = {};
  if (outside[0].empty()) {
    // What follows the scene may also be the scene's own sound, which the engine let play on.
    NoiseSamples after = samples_between(recorded, end, end + kOutsideSeconds);
    if (total_noise(after) < std::min(0.01 * during.loudest, 1.5 * during.quietest))
      outside = std::move(after);
  }
  Powers noise{};
  for (int band = 0; band < kBands; ++band) {
    // The greater estimate is taken, since a recording may have been padded with silence.
    const double power = std::max(noise_from(outside[band], band),
                                  inside[band].size() >= 2 ? noise_from(inside[band], band) : 0);
    const bool is_known = power > 0 || inside[band].size() >= 2;
    noise[band] = static_cast<float>(is_known ? power : noise_like_neighbour(inside, band));
  }
  return noise;
}

}  // namespace earshot::measuring
