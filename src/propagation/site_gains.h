#pragma once

#include "propagation/hearing.h"

namespace earshot::propagation {

/// Sets, in `heard`, what the acoustic space (the Site) does to a spatialised sound: the metres of
/// air that the sound passes through and, for the direct sound, the gain of its send to the room's
/// tail (late reverberation).
void aim_through_site(const Origin& origin, const Surroundings& surroundings, Instants instants,
                      HeardSeries& heard);

}  // namespace earshot::propagation
