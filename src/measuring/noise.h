#pragma once

#include "measuring/expectation.h"

namespace earshot::measuring {

/// Estimates a recording's steady noise, as its mean power in each band at one step. It looks
/// before the scene begins, and at the times and in the bands where no source plays.
///
/// `recorded` is the recording on its own clock, and `aligned` is the same on the scene's `clock`.
Powers estimate_noise(const Expectation& expectation, const Spectrogram& recorded,
                      const Spectrogram& aligned, const Clock& clock);

}  // namespace earshot::measuring
