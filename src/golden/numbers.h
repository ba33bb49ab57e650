// Formats numbers for the messages that say how a render differs from its golden, which is the
// stored render that it must match.

#pragma once

#include <fmt/format.h>

#include <cmath>
#include <string>
#include <utility>

namespace earshot::golden {

/// Two numbers as text, with three decimals or as many more as it takes to tell them apart.
inline std::pair<std::string, std::string> told_apart(double first, double second) {
  constexpr int kMostDecimals = 12;
  for (int decimals = 3; decimals <= kMostDecimals; ++decimals) {
    std::pair texts(fmt::format("{:.{}f}", first, decimals),
                    fmt::format("{:.{}f}", second, decimals));
    // "0.000" and "-0.000" do not tell two numbers apart.
    const bool are_zeros =
        (texts.first + texts.second).find_first_not_of("-0.") == std::string::npos;
    if (texts.first != texts.second && !are_zeros) return texts;
  }
  return {fmt::format("{}", first), fmt::format("{}", second)};
}

/// "expected 0.500, got 0.495".
inline std::string expected_and_got(double expected, double got) {
  const auto [first, second] = told_apart(expected, got);
  return fmt::format("expected {}, got {}", first, second);
}

/// "up to 1.52 dB quieter", for the largest of some changes.
inline std::string louder_or_quieter(double change_db) {
  const char* way = change_db > 0 ? "louder" : "quieter";
  if (std::abs(change_db) < 0.005) return fmt::format("under 0.01 dB {}", way);
  return fmt::format("up to {:.2f} dB {}", std::abs(change_db), way);
}

}  // namespace earshot::golden
