#pragma once

#include <initializer_list>

#include "containers/aligned.h"

namespace earshot::dsp {

/// The length of a fractional delay filter: a short FIR filter that delays a signal by a fraction
/// of a frame.
inline constexpr int kDelayTaps = 8;
/// The whole frames by which such a filter delays, besides its fraction.
inline constexpr int kDelayLatency = kDelayTaps / 2 - 1;

/// The frequencies from 0 to `top`, a fraction of the sample rate, and the weight of an error
/// there.
struct WeightedBand {
  double top;
  double weight;
};

/// Designs the filters whose fractions of a frame go from 0 to 1 in steps of 1 / `phases`, and
/// returns their taps one filter after the other. Each has the least squared error over `bands`.
AlignedFloats design_delays(int phases, std::initializer_list<WeightedBand> bands);

}  // namespace earshot::dsp
