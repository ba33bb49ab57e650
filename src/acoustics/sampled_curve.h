#pragma once

#include "acoustics/distance_curve.h"

namespace earshot::acoustics {

/// Another engine's curve, or one in decibels, as gains joined by straight lines, for an OpenAL
/// library that can take only those. The lines are within 0.01 dB of the curve wherever its gain is
/// between -80 and +60 dB, except within a millionth of the distance of a jump. For an engine's
/// curve, they end at 2^26 units.
DistanceCurve sampled(const DistanceCurve& curve);

}  // namespace earshot::acoustics
