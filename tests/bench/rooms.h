#pragma once

#include "bench/measure.h"

namespace earshot::bench {

/// Sources that circle in a room of mixed materials, at order 3 and with a tail. The seed picks the
/// room.
std::string room_scene(int sources, std::string_view layout, double seconds, int seed = 0);

void rooms(const Bench& bench);

}  // namespace earshot::bench
