#pragma once

#include "measuring/expectation.h"

namespace earshot::measuring {

/// Estimates a recording's steady noise, as its mean power in each frequency band over one step of
/// 20 ms. It looks at the times and in the bands where no source plays: during the scene, and
/// before it begins. If nothing before the scene can be noise, it looks after the scene's end.
///
/// `recorded` and `aligned` are spectrograms of the same recording. The first counts time from the
/// recording's start, and the second counts it as the scene does. `clock` says where the scene's
/// time lies in the recording.
Powers estimate_noise(const Expectation& expectation, const Spectrogram& recorded,
                      const Spectrogram& aligned, const Clock& clock);

}  // namespace earshot::measuring
