#pragma once

#include <optional>
#include <span>
#include <string>

#include "tracks/key_track.h"

/// Handles angles that wrap around, where a step from 359 degrees to 1 may mean a small turn or a
/// large one.
namespace earshot::tracks {

/// In a recorded log, rows at most this many seconds apart are assumed to differ by less than half
/// a turn.
inline constexpr double kLongestLogStep = 0.25;

/// Unwraps angles in degrees: adds whole turns, so that keys at most `longest_step` seconds apart
/// are joined the shorter way round. Keys before the first such correction are left exactly as they
/// are.
void unwrap(std::span<Key> keys, double longest_step);

/// A warning if the angle changes between two keys by more than half a turn but less than a whole
/// one, which usually means that it should have been unwrapped.
std::optional<std::string> long_way_round(std::span<const Key> keys);

}  // namespace earshot::tracks
