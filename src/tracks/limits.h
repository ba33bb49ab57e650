#pragma once

#include <cstdint>
#include <string>

/// Limits on a track's size and values, and how messages word them. They lie far above real use.
namespace earshot::tracks {

inline constexpr std::int64_t kMaxCsvRows = 12'000'000;
/// A key may lie outside the scene's duration, but a time this large is probably a Unix time stamp.
inline constexpr double kMaxKeySeconds = 1e8;

/// Returns the largest float if `value` is just above it and would round to it, as 3.4028235E38
/// does, and otherwise `value`. Programs write the largest float in that way to mean "no limit".
double snapped_to_limit(double value);

/// A range in words, for messages: "from 0 to 1", "0 or more".
std::string describe_range(double min, double max);

}  // namespace earshot::tracks
