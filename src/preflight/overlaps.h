#pragma once

#include "errors/cancellation.h"
#include "scene/scene.h"

namespace earshot::preflight {

/// Sets Source::pool_size for each source that overlaps, so that no play cuts an earlier one short.
/// Each such source is played silently for that. Records an error if a source or the scene would
/// need more than its limit.
void size_pools(scene::Scene& scene, scene::Diagnostics& diagnostics,
                const Cancellation& cancellation);

}  // namespace earshot::preflight
