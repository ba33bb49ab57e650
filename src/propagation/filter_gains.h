#pragma once

#include "propagation/hearing.h"

namespace earshot::propagation {

/// Applies the rules of OpenAL's effects extension (EFX) to `heard`, which must already hold the
/// distances and gains that plain OpenAL gives. It sets the gains of the direct path's filter, and
/// the gain and filter of each send to an effect slot. Only the given `instants` of `heard` are
/// changed.
void aim_filters(const Origin& origin, const Poses& listener, const Surroundings& surroundings,
                 Instants instants, HeardSeries& heard);

}  // namespace earshot::propagation
