#pragma once

#include "player/timeline.h"
#include "preflight/prepared_scene.h"

namespace earshot::preflight {

/// Warns where the paths of one source would not fit together. A path is one way from a source to
/// the listener or to a microphone, direct or reflected.
/// - A sound that plays through a jump of position, or through a move that is faster than sound,
///   gets wrong delays in its reflections, or between spaced microphones.
/// - In a room or over a ground, a source may be so near that the default attenuation clamps its
///   direct sound but not its reflections.
void warn_of_inconsistent_paths(const PreparedScene& prepared, const player::Timelines& timelines,
                                scene::Diagnostics& diagnostics, const Cancellation& cancellation);

}  // namespace earshot::preflight
