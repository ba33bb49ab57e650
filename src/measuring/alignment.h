#pragma once

#include <optional>

#include "measuring/spectrogram.h"

namespace earshot::measuring {

/// Finds where the scene lies in a recording, from the times at which each band's level rises and
/// falls. The levels themselves may be wrong. Drift is found up to 1000 parts in a million, and is
/// 0 if the sound has too few edges to show it.
Clock find_clock(const Spectrogram& expected, const Spectrogram& recorded);

/// Improves a clock that is right to within a step. `aligned` is the recording as it was analysed
/// by that clock.
Clock refine_clock(const Clock& clock, const Spectrogram& expected, const Spectrogram& aligned);

/// How many times as fast the recording plays the scene's sound, if that is beyond any clock's
/// drift but within 12%, as with a wrong pitch, or 44.1 kHz taken for 48. It looks at the first
/// minute of the scene, in the first two minutes of the recording.
std::optional<double> find_wrong_speed(const Spectrogram& expected, const Spectrogram& recorded);

}  // namespace earshot::measuring
