#pragma once

#include "measuring/expectation.h"

namespace earshot::measuring {

/// Estimates a recording's steady noise, as its mean power in each band at one step. It looks at
/// the times and in the bands where no source plays: during the scene, and before it begins. If
/// nothing before the scene can be noise, it looks after the scene's end.
///
/// `recorded` is the recording on its own clock, and `aligned` is the same on the scene's `clock`.
Powers estimate_noise(const Expectation& expectation, const Spectrogram& recorded,
                      const Spectrogram& aligned, const Clock& clock);

}  // namespace earshot::measuring
