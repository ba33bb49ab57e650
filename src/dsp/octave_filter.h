#pragma once

#include "dsp/kernels.h"
#include "math/octaves.h"

namespace earshot::dsp {

/// The ring-out of an octave filter has fallen by 120 dB after this many seconds.
inline constexpr double kOctaveFilterSeconds = 0.03;

/// Designs a minimum-phase filter from a gain for each octave band, such as a wall's reflection.
/// The filter has those gains, from 0 to 1, at the band centres, and is smooth between them. Where
/// neighbouring gains are too far apart, the lower is raised. At least one gain must be above 0.
BlockFilter design_octave_filter(const Octaves& gains, int rate);

/// The gains that `design_octave_filter(gains, rate)` really has, after any were raised.
Octaves reachable_gains(const Octaves& gains, int rate);

}  // namespace earshot::dsp
