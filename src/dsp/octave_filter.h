#pragma once

#include "dsp/kernels.h"
#include "math/octaves.h"

namespace earshot::dsp {

/// Such a filter has rung out, by 120 dB, after this long.
inline constexpr double kOctaveFilterSeconds = 0.03;

/// A filter of minimum phase that has these gains, from 0 to 1, at the octaves' centres, and goes
/// smoothly between them. Where neighbours are too far apart, the lower is raised. One gain is
/// above 0.
BlockFilter design_octave_filter(const Octaves& gains, int rate);

/// The gains that it then has.
Octaves reachable_gains(const Octaves& gains, int rate);

}  // namespace earshot::dsp
