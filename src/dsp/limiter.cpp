#include "dsp/limiter.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "math/portable.h"

namespace earshot::dsp {
namespace {

/// Half a period at 20 Hz, so that the gain does not follow the wave of any audible tone.
constexpr double kHoldSeconds = 0.025;
/// The release is two one-pole smoothers in series. This is the time constant of each.
constexpr double kReleaseSeconds = 0.04;
/// The release aims above its goal by this factor, so that it reaches the goal in a finite time.
constexpr double kReleaseExcess = 1.001;

bool is_within_full_scale(Planes planes, int channels, int count) {
  int overs = 0;
  for (int channel = 0; channel < channels; ++channel) {
    for (int i = 0; i < count; ++i) overs |= std::abs(planes[channel][i]) <= 1 ? 0 : 1;
  }
  return overs == 0;
}

}  // namespace

Limiter::Limiter(int rate)
    : window_frames_(static_cast<int>(std::ceil(kHoldSeconds * rate))),
      release_share_(-portable::expm1(-1 / (kReleaseSeconds * rate))) {}

void Limiter::process(Planes planes, int channels, int count) {
  if (is_at_rest() && is_within_full_scale(planes, channels, count)) return;
  constexpr float kLargest = std::numeric_limits<float>::max();
  for (int i = 0; i < count; ++i) {
    float peak = 0;
    for (int channel = 0; channel < channels; ++channel) {
      float& sample = planes[channel][i];
      sample = std::isnan(sample) ? 0 : bounded(sample, -kLargest, kLargest);
      peak = greater(peak, std::abs(sample));
    }
    follow(peak);
    // The peak times the gain is within a double's rounding of 1, so as a float it is not above 1.
    for (int channel = 0; channel < channels; ++channel)
      planes[channel][i] = static_cast<float>(planes[channel][i] * gain_);
  }
}

void Limiter::follow(double peak) {
  if (is_at_rest()) {
    if (peak <= 1) return;
    // Hold windows count from the first overload, so the audio before it does not affect them.
    frames_in_window_ = 0;
    eased_ = kReleaseExcess;
  }
  if (peak > 1) allowed_ = std::min(allowed_, 1 / peak);
  const double allowed = std::min(allowed_, allowed_before_);
  const double aim = allowed * kReleaseExcess;
  eased_ = std::min(aim, eased_ + (aim - eased_) * release_share_);
  gain_ = std::min(allowed, gain_ + (eased_ - gain_) * release_share_);
  if (++frames_in_window_ == window_frames_) {
    frames_in_window_ = 0;
    allowed_before_ = allowed_;
    allowed_ = 1;
  }
}

}  // namespace earshot::dsp
