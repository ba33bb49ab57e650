#pragma once

#include <optional>
#include <span>
#include <string>

#include "tracks/key_track.h"

/// Angles that go round, where a step from 359 degrees to 1 may be a small turn or a large one.
namespace earshot::tracks {

/// Rows of a log that are at most this many seconds apart cannot be half a turn apart.
inline constexpr double kLongestLogStep = 0.25;

/// Adds whole turns to angles, so that keys at most `longest_step` seconds apart are joined the
/// shorter way. Keys before the first such step keep their bits.
void unwrap(std::span<Key> keys, double longest_step);

/// A warning if the angles turn by more than half a turn, but less than a whole one, in one step.
std::optional<std::string> long_way_round(std::span<const Key> keys);

}  // namespace earshot::tracks
