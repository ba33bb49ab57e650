#pragma once

#include <set>

#include "scene/calls.h"

namespace earshot::preflight {

/// Rewrites a take so that some streaming sources can play at any speed without running dry. A take
/// is a recording of an OpenAL program's calls. `targets` are those sources' numbers in the calls.
///
/// A **run** of a stream lasts from a play until the program stops the source, restarts it, loops
/// it, or finds that it has ended. All that the program queued during a run is instead queued at
/// the run's start, as one sound. What the program unqueued stays queued until the run's end.
std::shared_ptr<const scene::CallList> feed_ahead(const scene::CallList& calls,
                                                  const std::set<int>& targets);

}  // namespace earshot::preflight
