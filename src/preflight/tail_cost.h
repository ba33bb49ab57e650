#pragma once

#include "player/timeline.h"
#include "preflight/prepared_scene.h"

namespace earshot::preflight {

/// Advises a shared tail if so many traced tails ring at once that they take much time or memory. A
/// tail is a room's late reverberation.
void warn_of_costly_tails(const PreparedScene& prepared, const player::Timelines& timelines,
                          scene::Diagnostics& diagnostics);

}  // namespace earshot::preflight
