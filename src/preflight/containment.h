#pragma once

#include "preflight/prepared_scene.h"

namespace earshot::preflight {

/// Notes an error, with its time, for the listener, each microphone and each source that leaves the
/// room or goes under the ground. It looks once a tick, at a source only from its first play on.
void check_containment(const PreparedScene& prepared, scene::Diagnostics& diagnostics);

}  // namespace earshot::preflight
