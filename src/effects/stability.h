#pragma once

#include <algorithm>
#include <cmath>

#include "math/portable.h"

/// What keeps the effects that work frame by frame stable, and out of denormals.
namespace earshot::effects {

/// Anything under -300 dB is silence.
inline double flushed(double sample) { return std::abs(sample) < 1e-15 ? 0 : sample; }

/// A frequency in turns a frame, held clear of the Nyquist frequency.
inline double held_turns(double hertz, double rate) { return std::min(hertz / rate, 0.45); }

/// EFX allows a feedback of 1, with which a steady sound would grow without end.
inline double held_feedback(double gain) { return std::clamp(gain, -0.99, 0.99); }

/// How often a gain under 1 must be applied to lose 100 dB: a tail's 90, and a margin.
inline double passes_to_fade(double gain) {
  return -100 / portable::gain_to_decibels(std::abs(gain));
}

/// The share of the way that a one-pole smoother goes in each frame, given its time constant.
inline double smoothing_of(double seconds, double rate) {
  return -portable::expm1(-1 / (seconds * rate));
}

}  // namespace earshot::effects
