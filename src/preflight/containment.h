#pragma once

#include "player/timeline.h"
#include "preflight/prepared_scene.h"

namespace earshot::preflight {

/// Notes an error, with its time, for the listener, each microphone and each source that leaves the
/// room or goes under the ground. Positions are sampled once a tick (64 frames), and a source's
/// only from its first play on.
void check_containment(const PreparedScene& prepared, const player::Timelines& timelines,
                       scene::Diagnostics& diagnostics, const Cancellation& cancellation);

/// The message for a listener, microphone or source that is outside at one frame; empty if there is
/// none. The frame may lie after the scene's end, and a source counts even if it has not started.
std::optional<std::string> containment_fault_at(const PreparedScene& prepared, Frame frame);

}  // namespace earshot::preflight
