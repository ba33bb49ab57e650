#pragma once

#include "acoustics/rt60.h"

namespace earshot::rays {

/// The decay of a closed room, found by tracing rays between two typical places in it. It does not
/// depend on the room's seed or order, and all reflections count as late in it.
acoustics::Decay survey(const acoustics::Room& room, const acoustics::Medium& medium);

/// A model for one fit of a room's absorption, which predicts as `survey` does. While the
/// absorption stays near that of the latest rays, it stretches their decay in time, and traces
/// none. That is quicker, and new rays' noise would keep the fit from settling.
acoustics::DecayModel survey_model(const acoustics::Medium& medium);

}  // namespace earshot::rays
