#pragma once

#include "player/program.h"

namespace earshot::player {

/// Warns where the direct sound and the reflections of a room or a ground do not fit together: a
/// sound plays through a jump in position, or plays so near that the defaults clamp its gain.
void warn_of_room_traps(const Program& program, scene::Diagnostics& diagnostics);

}  // namespace earshot::player
