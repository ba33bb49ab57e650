#pragma once

#include "errors/cancellation.h"
#include "scene/scene.h"

namespace earshot::preflight {

/// A source with `overlap` is played on a pool of AL sources, of which each new play takes the next
/// in turn. This sets Source::pool_size for each such source, so that no play cuts an earlier one
/// short. It finds the size by playing the source alone and silently. Records an error if a source
/// or the scene would need more than its limit.
void size_pools(scene::Scene& scene, scene::Diagnostics& diagnostics,
                const Cancellation& cancellation);

}  // namespace earshot::preflight
