#pragma once

#include <vector>

#include "golden/stored_trace.h"
#include "golden/trace_diff.h"

namespace earshot::golden {

/// Makes two traces of different rates comparable. A trace logs, at regular instants, how each
/// source is heard. This rounds the instants to milliseconds, and drops those that only one trace
/// has.
void keep_common_instants(StoredTrace& first, StoredTrace& second);

/// The sources that differ between two traces, the largest change of gain first. Each result
/// describes that change in dB, with its time and distance.
std::vector<SourceDiff> find_source_changes(StoredTrace before, StoredTrace after);

}  // namespace earshot::golden
