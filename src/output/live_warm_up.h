#pragma once

#include "mixer/execution.h"
#include "preflight/prepared_scene.h"

namespace earshot::output {

/// Designs the slow filters of `exact`, `ambisonic` and `sinc_best` that a scene needs, so that
/// live play does not stall on them. The HRTF keeps its filters, and the resampler's go into
/// `execution.sinc_filters`, which must be set. Throws Cancelled.
void warm_up_for_live(const preflight::PreparedScene& prepared, const mixer::Execution& execution);

}  // namespace earshot::output
