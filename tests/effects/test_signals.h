#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <span>
#include <vector>

#include "math/random.h"

namespace test_signals {

using Signal = std::vector<float>;

inline double amplitude_decibels(double ratio) { return 20 * std::log10(ratio); }

inline Signal white_noise(std::size_t frames, std::uint64_t seed, double peak = 1) {
  earshot::Random random(seed);
  Signal noise(frames);
  for (float& sample : noise) sample = static_cast<float>(random.between(-peak, peak));
  return noise;
}

/// `turns` is the frequency over the rate.
inline Signal sine_wave(std::size_t frames, double turns, double peak = 1) {
  Signal sine(frames);
  for (double frame = 0; float& sample : sine)
    sample = static_cast<float>(peak * std::sin(2 * std::numbers::pi * turns * frame++));
  return sine;
}

/// Infinite if a sample is NaN, which would otherwise pass any bound.
inline double peak_of(std::span<const float> signal) {
  double peak = 0;
  for (const float sample : signal)
    peak = std::max<double>(peak, std::isnan(sample) ? INFINITY : std::abs(sample));
  return peak;
}

inline bool is_all_finite(std::span<const float> signal) {
  return std::ranges::all_of(signal, [](float sample) { return std::isfinite(sample); });
}

/// The size of the Fourier transform at one frequency.
inline double magnitude_at(std::span<const float> signal, double turns) {
  const double twice_cos = 2 * std::cos(2 * std::numbers::pi * turns);
  double last = 0;
  double earlier = 0;
  for (const float *sample = signal.data(), *end = sample + signal.size(); sample != end;) {
    const double next = *sample++ + twice_cos * last - earlier;
    earlier = last;
    last = next;
  }
  return std::abs(last - earlier * std::polar(1.0, 2 * std::numbers::pi * turns));
}

/// Calls `work(first, count)` over `frames`, in runs of 64, or with a seed, of 1 to 64.
template <class Work>
void in_runs(std::size_t frames, std::uint64_t seed, const Work& work) {
  earshot::Random random(seed);
  for (std::size_t first = 0; first < frames;) {
    const std::size_t count =
        std::min<std::size_t>(frames - first, seed == 0 ? 64 : 1 + random.below(64));
    work(first, static_cast<int>(count));
    first += count;
  }
}

}  // namespace test_signals
