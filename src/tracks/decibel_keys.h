#pragma once

#include <optional>
#include <span>
#include <vector>

#include "tracks/key_track.h"

/// Gains that are interpolated in decibels, so that a fade sounds even. A gain of 0 has no level in
/// decibels, so such a track can enter and leave silence only by a jump. A jump is two keys
/// (keyframes) at the same time.
namespace earshot::tracks {

/// The index of the first key that is silent while the next is not, or the other way round, with no
/// jump between the two. Keys that have such a fade cannot be interpolated in decibels.
std::optional<std::size_t> find_fade_with_silence(std::span<const Key> gains);

/// Replaces each key's gain by its level in decibels. Silence becomes a finite level that is so low
/// that its gain is exactly 0.
void convert_to_decibels(std::span<Key> gains);

/// The gain that a track of levels in decibels stands for.
Track gain_from_decibels(Track levels);

}  // namespace earshot::tracks
