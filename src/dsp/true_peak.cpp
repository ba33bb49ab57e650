#include "dsp/true_peak.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "dsp/quantize.h"
#include "dsp/sinc_filter.h"
#include "simd/vectorized.h"

namespace earshot::dsp {
namespace {

constexpr int kReadingRate = 192'000;
constexpr int kPeakTaps = 32;
constexpr int kPeakPhases = 1024;
/// The shape of the filter's Kaiser window, with which it is flat to 0.41 of the sample rate.
constexpr double kPeakBeta = 9;

/// The value between the middle two of kPeakTaps samples. It is added up in 8 partial sums on any
/// CPU, so that it vectorises and still gives the same bits.
EARSHOT_VECTOR_INLINE inline float read_between(const float* samples, const float* weights) {
  std::array<float, 8> sums{};
  for (int first = 0; first < kPeakTaps; first += 8) {
    for (int lane = 0; lane < 8; ++lane)
      sums[lane] += samples[first + lane] * weights[first + lane];
  }
  return ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]));
}

}  // namespace

// The readings lag half the filter behind the input, and one of them falls on the first frame.
TruePeakMeter::TruePeakMeter(int rate, int channels)
    : rate_(rate),
      channels_(channels),
      phase_(kPeakTaps / 2 * kReadingRate % rate),
      recent_(channels, std::vector<float>(kPeakTaps - 1)) {
  constexpr double kReach = kPeakTaps / 2.0;
  for (int phase = 0; phase < kPeakPhases; ++phase) {
    const double centre = kReach - 1 + static_cast<double>(phase) / kPeakPhases;
    for (const double weight : windowed_sinc(kPeakTaps, centre, 1, kReach, kPeakBeta))
      weights_.push_back(static_cast<float>(weight));
  }
}

void TruePeakMeter::add(std::span<const float> interleaved) {
  peak_ = std::max(peak_, peak_of(interleaved));
  if (rate_ < kReadingRate) add_between_samples(interleaved);
}

void TruePeakMeter::add_between_samples(std::span<const float> interleaved) {
  const std::size_t frames = interleaved.size() / channels_;
  const int first_phase = phase_;
  for (int channel = 0; channel < channels_; ++channel) {
    std::vector<float>& samples = recent_[channel];
    samples.resize(kPeakTaps - 1 + frames);
    for (std::size_t frame = 0; frame < frames; ++frame)
      samples[kPeakTaps - 1 + frame] = interleaved[frame * channels_ + channel];
    simd::vectorized([&] {
      float peak = peak_;
      int phase = first_phase;
      for (std::size_t frame = 0; frame < frames; ++frame, phase -= kReadingRate) {
        for (; phase < kReadingRate; phase += rate_) {
          const int row = phase * kPeakPhases / kReadingRate;
          peak =
              std::max(peak, std::abs(read_between(&samples[frame], &weights_[row * kPeakTaps])));
        }
      }
      peak_ = std::min(peak, std::numeric_limits<float>::max());  // huge samples overflow the sum
      phase_ = phase;
    });
    samples.erase(samples.begin(), samples.end() - (kPeakTaps - 1));
  }
}

}  // namespace earshot::dsp
