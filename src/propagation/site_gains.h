#pragma once

#include "propagation/hearing.h"

namespace earshot::propagation {

/// The gain of a source's cone, averaged over all directions. A room's tail is fed from all of
/// them.
double diffuse_cone_gain_of(const al::Properties& source);

/// Works out what the site does to a spatialised sound. The site is the acoustic space: the air and
/// any room. This sets, in `heard`, the metres of air that the sound passes through. For the direct
/// sound it also sets the gain of the send to the room's tail, which is its late reverberation.
void aim_through_site(const Origin& origin, const Surroundings& surroundings, Instants instants,
                      HeardSeries& heard);

}  // namespace earshot::propagation
