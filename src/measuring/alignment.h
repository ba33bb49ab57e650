#pragma once

#include "measuring/spectrogram.h"

namespace earshot::measuring {

/// Finds where the scene lies in a recording, from the times at which each band's level rises and
/// falls. The levels themselves may be wrong. Drift is found up to 1000 parts in a million, and is
/// 0 if the sound has too few edges to show it.
Clock find_clock(const Spectrogram& expected, const Spectrogram& recorded);

/// Improves a clock that is right to within a step. `aligned` is the recording as it was analysed
/// by that clock.
Clock refine_clock(const Clock& clock, const Spectrogram& expected, const Spectrogram& aligned);

}  // namespace earshot::measuring
