#pragma once

#include "bench/measure.h"

namespace earshot::bench {

/// Sources that circle in a room of mixed materials, at order 3 and with a tail. The seed picks the
/// room.
std::string room_scene(int sources, std::string_view layout, double seconds, int seed = 0);

/// Sources that walk in circles in a room with a T30 of 0.5 s, with the defaults of scene
/// version 2. `room` has more of the room's keys.
std::string walking_scene(int sources, std::string_view layout, double seconds,
                          std::string_view room = R"("tail": "traced")");

void rooms(const Bench& bench);

}  // namespace earshot::bench
