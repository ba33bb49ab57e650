#pragma once

#include <set>

#include "scene/calls.h"

namespace earshot::preflight {

/// Rewrites a take's calls so that some streams can play at any speed. A **run** lasts from a play
/// until the program stops the source, restarts it, loops it, or finds that it has ended. All that
/// the program queued during a run is queued at its start, and what it unqueued stays until its
/// end. `targets` are the sources' numbers in the calls.
std::shared_ptr<const scene::CallList> feed_ahead(const scene::CallList& calls,
                                                  const std::set<int>& targets);

}  // namespace earshot::preflight
