#pragma once

#include <fmt/core.h>

#include <string>

namespace earshot::golden {

/// "expected 0.500, got 0.495", with as many decimals as it takes to tell the two apart.
inline std::string expected_and_got(double expected, double got) {
  constexpr int kMostDecimals = 12;
  for (int decimals = 3; decimals <= kMostDecimals; ++decimals) {
    const std::string first = fmt::format("{:.{}f}", expected, decimals);
    const std::string second = fmt::format("{:.{}f}", got, decimals);
    if (first != second) return fmt::format("expected {}, got {}", first, second);
  }
  return fmt::format("expected {}, got {}", expected, got);
}

}  // namespace earshot::golden
