#pragma once

#include "bench/measure.h"

namespace earshot::bench {

/// Measures the processor time for scenes of one second, alone and as a suite of goldens.
void short_scenes(const Bench& bench);

/// Measures the memory that `exact` binaural takes once it has prepared every direction.
void memory_of_exact(const Bench& bench);

}  // namespace earshot::bench
