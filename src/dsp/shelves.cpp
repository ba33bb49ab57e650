#include "dsp/shelves.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "math/portable.h"

namespace earshot::dsp {
namespace {

constexpr double kHighShelfHertz = 5000;
constexpr double kLowShelfHertz = 250;
/// Of the rate.
constexpr double kHighestShelf = 0.49;
constexpr double kLeastShelfGain = 1e-3;
/// Slope 1 is Butterworth's.
constexpr double kShelfDamping = std::numbers::sqrt2;
/// No pole is nearer to 0 than 0.41, so a state that one flush keeps is normal until the next.
constexpr int kFramesBetweenFlushes = 64;

double held_shelf_gain(double gain) {
  return gain > kLeastShelfGain ? std::min(gain, 1 / kLeastShelfGain) : kLeastShelfGain;
}

double warped_frequency(double hertz, int rate) {
  const auto [sin, cos] = portable::sincos_turns(std::min(hertz / rate, kHighestShelf) / 2);
  return sin / cos;
}

/// Zero for what is inaudible, and for what input that was not finite has left.
double flushed_state(double state) {
  return std::abs(state) > 1e-30 && std::isfinite(state) ? state : 0;
}

}  // namespace

Shelves::Shelves(int rate, const ShelfGains& gains)
    : aimed_(gains),
      high_(Shelf::Side::high, rate, gains.hf),
      low_(Shelf::Side::low, rate, gains.lf) {}

const float* Shelves::process(const float* in, int count, float* out) {
  return low_.process(high_.process(in, count, out), count, out);
}

int Shelves::ring_frames(int rate, const ShelfGains& gains) {
  const Shelves shelves(rate, gains);
  return shelves.high_.ring_frames() + shelves.low_.ring_frames();
}

Shelves::Shelf::Shelf(Side side, int rate, double gain)
    : side_(side),
      warped_reference_(
          warped_frequency(side == Side::high ? kHighShelfHertz : kLowShelfHertz, rate)),
      target_(tuning_for(held_shelf_gain(gain))),
      settled_(weights_for(target_)) {}

void Shelves::Shelf::aim(double gain, int frames) {
  if (held_shelf_gain(gain) == target_.gain) return;
  const Tuning reached = tuning_before_target(frames_left_);
  target_ = tuning_for(held_shelf_gain(gain));
  settled_ = weights_for(target_);
  frames_left_ = std::max(frames, 0);
  if (frames > 0)
    slope_ = {(target_.gain - reached.gain) / frames, (target_.corner - reached.corner) / frames};
}

Shelves::Shelf::Tuning Shelves::Shelf::tuning_for(double gain) const {
  const double root = std::sqrt(gain);
  return {gain, side_ == Side::high ? warped_reference_ * root : warped_reference_ / root};
}

Shelves::Shelf::Tuning Shelves::Shelf::tuning_before_target(int frames) const {
  return {target_.gain - slope_.gain * frames, target_.corner - slope_.corner * frames};
}

// The shelf is the sum of the filter's three outputs: the side that passes, the band times the
// gain, and the other side times its square. At a gain of 1 that is the input, whatever the state.
Shelves::Shelf::Weights Shelves::Shelf::weights_for(const Tuning& tuning) const {
  const auto [gain, corner] = tuning;
  const double direct = 1 / (1 + corner * (corner + kShelfDamping));
  const double once = corner * direct;
  const double twice = corner * once;
  const double top = side_ == Side::high ? gain * gain : 1;
  const double bottom = side_ == Side::high ? 1 : gain * gain;
  // The high pass is the input less the other two.
  const double band = (gain - top) * kShelfDamping;
  const double low = bottom - top;
  const double through = band * once + low * twice;
  return {.band_kept = 2 * direct - 1,
          .across = 2 * once,
          .low_fed = 2 * twice,
          .out_of_input = top + through,
          .out_of_band = band * direct + low * once,
          .out_of_low = low - through};
}

template <class WeightsAt>
void Shelves::Shelf::filter(const float* in, int count, float* out, const WeightsAt& weights_at) {
  constexpr float kLargest = std::numeric_limits<float>::max();
  double band = band_;
  double low = low_;
  for (int i = 0; i < count; ++i) {
    const Weights weights = weights_at(i);
    const double input = in[i];
    const double output =
        weights.out_of_input * input + weights.out_of_band * band + weights.out_of_low * low;
    out[i] = bounded(static_cast<float>(output), -kLargest, kLargest);
    // Grouped so that each frame waits for only a product and two sums.
    const double next_band =
        (weights.across * input + weights.band_kept * band) - weights.across * low;
    low = (weights.low_fed * input + (1 - weights.low_fed) * low) + weights.across * band;
    band = next_band;
  }
  band_ = band;
  low_ = low;
}

const float* Shelves::Shelf::process(const float* in, int count, float* out) {
  int done = 0;
  while (done < count && !is_neutral()) {
    int part = std::min(count - done, kFramesBetweenFlushes - frames_since_flush_);
    if (frames_left_ > 0) {
      part = std::min(part, frames_left_);
      filter(in + done, part, out + done,
             [this](int i) { return weights_for(tuning_before_target(frames_left_ - 1 - i)); });
      frames_left_ -= part;
    } else {
      filter(in + done, part, out + done, [this](int) { return settled_; });
    }
    done += part;
    frames_since_flush_ = (frames_since_flush_ + part) % kFramesBetweenFlushes;
    if (frames_since_flush_ == 0) {
      band_ = flushed_state(band_);
      low_ = flushed_state(low_);
    }
  }
  // Only a frame that passes by ends the state, so a gain that just touches 1 keeps it.
  if (done < count) {
    band_ = low_ = 0;
    frames_since_flush_ = 0;
  }
  if (done == 0) return in;
  if (in != out) std::copy(in + done, in + count, out + done);
  return out;
}

int Shelves::Shelf::ring_frames() const {
  const auto [gain, corner] = target_;
  if (gain == 1) return 0;
  const double power_kept =
      (1 + corner * (corner - kShelfDamping)) / (1 + corner * (corner + kShelfDamping));
  // Ringing can begin above the input's peak, for which there are 12 dB more.
  const double fall = 0.25e-6 / std::max(1.0, gain * gain);
  return static_cast<int>(std::ceil(2 * portable::log(fall) / portable::log(power_kept)));
}

}  // namespace earshot::dsp
