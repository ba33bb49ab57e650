#pragma once

#include "propagation/hearing.h"

namespace earshot::propagation {

/// Applies EFX's rules to what is heard without them: the direct filter, and the gain and filter of
/// each send.
void aim_filters(const Origin& origin, const Poses& listener, const Surroundings& surroundings,
                 Instants instants, HeardSeries& heard);

}  // namespace earshot::propagation
