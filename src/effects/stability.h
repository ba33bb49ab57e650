#pragma once

#include <algorithm>
#include <cmath>

#include "math/portable.h"

/// Helpers that keep the frame-by-frame effects stable, and their state free of denormals.
namespace earshot::effects {

/// Flushes a sample under -300 dB to zero, so that feedback never decays into slow denormals.
inline double flushed(double sample) { return std::abs(sample) < 1e-15 ? 0 : sample; }

/// Converts a frequency to turns (cycles) per frame, limited to safely below the Nyquist frequency.
inline double clamped_turns(double hertz, double rate) { return std::min(hertz / rate, 0.45); }

/// Limits a feedback gain. EFX allows 1, with which a steady input would grow without bound.
inline double clamped_feedback(double gain) { return std::clamp(gain, -0.99, 0.99); }

/// How many times a gain under 1 must be applied to lose 100 dB. An effect counts as having rung
/// out once it has fallen by 90 dB, and the rest is a margin.
inline double passes_to_fade(double gain) {
  return -100 / portable::gain_to_decibels(std::abs(gain));
}

/// The coefficient of a one-pole smoother with a time constant of `seconds`: the fraction of the
/// remaining distance that it covers in each frame.
inline double one_pole_coefficient(double seconds, double rate) {
  return -portable::expm1(-1 / (seconds * rate));
}

}  // namespace earshot::effects
