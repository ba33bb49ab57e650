#pragma once

#include "acoustics/distance_curve.h"

namespace earshot::acoustics {

/// Converts a curve to gains joined by straight lines, for an OpenAL library that can take only
/// those. It is for a curve that is another audio engine's formula, or that is in decibels. The
/// lines are within 0.01 dB of the curve wherever its gain is between -80 and +60 dB, except right
/// beside a jump (within a millionth of the jump's distance). For an engine's curve, they end at
/// 2^26 units.
DistanceCurve sampled(const DistanceCurve& curve);

}  // namespace earshot::acoustics
