#pragma once

#include <vector>

#include "golden/stored_trace.h"
#include "golden/trace_diff.h"

namespace earshot::golden {

/// A trace logs, at regular instants, how each source is heard. This drops the instants that only
/// one of two traces has, for traces that were made at different rates. Times are rounded to
/// milliseconds.
void keep_common_instants(StoredTrace& first, StoredTrace& second);

/// The sources that differ between two traces, the largest change of gain first. Each sentence
/// gives that change in dB, with its time and distance.
std::vector<SourceDiff> find_source_changes(StoredTrace before, StoredTrace after);

}  // namespace earshot::golden
