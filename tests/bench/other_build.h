#pragma once

#include <string>

#include "bench/measure.h"

namespace earshot::bench {

/// Runs one job of each kind on this build and on the build in `folder`, such as a release's, and
/// compares their processor time and memory.
void against_other_build(const Bench& bench, const std::string& folder);

}  // namespace earshot::bench
