#pragma once

#include "acoustics/distance_curve.h"

namespace earshot::acoustics {

/// Another engine's curve as points joined by straight lines, for an OpenAL library that can take
/// only points. The lines are within 0.01 dB of the formula wherever its gain is between -80 and
/// +60 dB, except within a millionth of the distance of a jump. They end at 2^26 units.
DistanceCurve sampled(const EngineCurve& curve);

}  // namespace earshot::acoustics
