#pragma once

#include <cstdint>
#include <string>

/// Bounds on a track, far above real use.
namespace earshot::tracks {

inline constexpr std::int64_t kMaxCsvRows = 12'000'000;
/// Keys may lie outside the scene, but a time stamp since 1970 is a mistake.
inline constexpr double kMaxKeySeconds = 1e8;

/// `value`, or the largest float for a number that rounds to it, as 3.4028235E38 does. Programs
/// write the largest float that way to mean "no limit".
double snapped_to_limit(double value);

/// "from 0 to 1", "0 or more": a range as messages put it.
std::string describe_range(double min, double max);

}  // namespace earshot::tracks
