#pragma once

#include <string>

#include "golden/trace_diff.h"

namespace earshot::report {

/// Draws a source's expected and actual gain over time. The result is HTML with an SVG chart: one
/// row of the page that `earshot verify --report` writes.
std::string gain_chart(const golden::SourceDiff& source);

}  // namespace earshot::report
