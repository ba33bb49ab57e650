#pragma once

#include "player/timeline.h"
#include "preflight/prepared_scene.h"

namespace earshot::preflight {

/// Warns of plays that will not sound as the scene suggests:
/// - An event sets a source's `sound`, and no play follows.
/// - With distance delay, a jump brings a source nearer while several of its overlapping plays are
///   on their way, so that they all arrive at once.
void warn_of_surprising_plays(const PreparedScene& prepared, const player::Timelines& timelines,
                              scene::Diagnostics& diagnostics);

}  // namespace earshot::preflight
