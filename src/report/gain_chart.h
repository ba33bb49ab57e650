#pragma once

#include <string>
#include <string_view>

#include "golden/trace_diff.h"

namespace earshot::report {

/// What a page calls the two things that it compares.
struct SideNames {
  std::string_view expected = "expected";
  std::string_view actual = "actual";
};

/// Draws a source's expected and actual gain over time. The result is HTML with an SVG chart: one
/// row of the page that `earshot verify --report` writes.
std::string gain_chart(const golden::SourceDiff& source, const SideNames& sides = {},
                       std::string_view quantity = "gain");

}  // namespace earshot::report
