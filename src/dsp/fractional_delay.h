#pragma once

#include <initializer_list>

#include "containers/aligned.h"

namespace earshot::dsp {

inline constexpr int kDelayTaps = 8;
/// With no fraction, such a filter is this many frames late.
inline constexpr int kDelayLatency = kDelayTaps / 2 - 1;

/// The frequencies from 0 to `top`, a share of the sample rate, and what an error there weighs.
struct WeighedBand {
  double top;
  double weight;
};

/// Short filters that delay by 0, 1 / `phases`, ... 1 frame, one after the other. Each has the
/// least squared error over `bands`.
AlignedFloats design_delays(int phases, std::initializer_list<WeighedBand> bands);

}  // namespace earshot::dsp
