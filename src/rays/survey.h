#pragma once

#include "acoustics/decay.h"

namespace earshot::rays {

/// The decay of a closed room, found by tracing rays between two typical places in it. It does not
/// depend on the room's seed or order, and all reflections count as late in it.
acoustics::Decay survey(const acoustics::Room& room, const acoustics::Medium& medium);

}  // namespace earshot::rays
