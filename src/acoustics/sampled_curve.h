#pragma once

#include "acoustics/distance_curve.h"

namespace earshot::acoustics {

/// Converts a curve to gains joined by straight lines, for an OpenAL library that can take only
/// those. It is for a curve that is another audio engine's formula, or that is in decibels. The
/// lines are within 0.01 dB of the curve wherever its gain is between -80 and +60 dB. The exception
/// is a jump, where the curve's gain changes at once. The lines may be further off within a
/// millionth of that distance. For an engine's formula, the lines end at a distance of 2^26 units.
DistanceCurve sampled(const DistanceCurve& curve);

}  // namespace earshot::acoustics
