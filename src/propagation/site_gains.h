#pragma once

#include "propagation/hearing.h"

namespace earshot::propagation {

/// Sets the way through the air, and the send to a room's tail, of a placed sound.
void aim_through_site(const Origin& origin, const Surroundings& surroundings, Instants instants,
                      HeardSeries& heard);

}  // namespace earshot::propagation
