#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "math/frame.h"
#include "scene/read/field.h"

/// Small values that several sections of a scene have. The readers throw Fault.
namespace earshot::scene {

/// A time as a frame at `rate` Hz. It is written as seconds, which are rounded to the nearest
/// frame, or as {"frame": N}.
Frame read_time(const Field& field, int rate);

/// The seed of a random number generator.
std::uint64_t read_seed(const Field& field);

/// Whether the key of this name is a gain, and so may also be written in decibels.
inline bool is_gain(std::string_view name) {
  return name.ends_with("gain") || name.ends_with("gain_hf") || name.ends_with("gain_lf");
}

/// Whether an object gives a vector by its angles and distance, in place of [x, y, z].
inline bool is_polar(const Field& field) {
  return field.has("azimuth") || field.has("elevation") || field.has("distance");
}

/// The `part` of a file in a take: its first frame, and the frame after its last.
std::array<Frame, 2> read_part(const Field& field);

}  // namespace earshot::scene
