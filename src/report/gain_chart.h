#pragma once

#include <string>

#include "golden/trace_diff.h"

namespace earshot::report {

/// A source's expected and actual gain over time, as a row of the results page.
std::string gain_chart(const golden::SourceDiff& source);

}  // namespace earshot::report
