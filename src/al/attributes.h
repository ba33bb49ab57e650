#pragma once

#include <array>
#include <limits>
#include <string_view>

#include "al/tokens.h"
#include "math/vec3.h"

namespace earshot::al {

/// The values that a program sets. Vectors come first; AL_ORIENTATION is the pair `at` and `up`.
enum class Attribute {
  position,
  velocity,
  direction,
  at,
  up,
  gain,
  min_gain,
  max_gain,
  pitch,
  reference_distance,
  max_distance,
  rolloff_factor,
  cone_inner_angle,
  cone_outer_angle,
  cone_outer_gain,
  relative,
  looping,
  direct_channels,
  spatialize,
  resampler,
  distance_model,
  speed_of_sound,
  doppler_factor,
  doppler_velocity,
};

enum class Kind { vector, number, flag, choice, model };

/// The objects that have attributes, as bits. The world is the context itself.
enum Owner { kSource = 1, kListener = 2, kWorld = 4 };

struct AttributeInfo {
  std::string_view name;
  Token token;
  Kind kind;
  int owners;
  double min;
  double max;
  Vec3 initial;  ///< anything but a vector is held in `x`
  std::string_view description;
};

/// "Any" in the specification is any float. Within that, no square of a double overflows.
inline constexpr double kAny = std::numeric_limits<float>::max();
/// The lower bound of a range that leaves out 0.
inline constexpr double kAboveZero = std::numeric_limits<float>::denorm_min();

/// In the order of `Attribute`. Every check, reader and default derives from this table.
// clang-format off
inline constexpr auto kAttributes = std::to_array<AttributeInfo>({
    {"position", 0x1004, Kind::vector, kSource | kListener, -kAny, kAny, {},
     "Where it is: +X right, +Y up, -Z ahead."},
    {"velocity", 0x1006, Kind::vector, kSource | kListener, -kAny, kAny, {},
     "Units a second, for the Doppler shift alone."},
    {"direction", 0x1005, Kind::vector, kSource, -kAny, kAny, {},
     "The axis of the cone; zero for a source with none."},
    {"at", 0x100F, Kind::vector, kListener, -kAny, kAny, {0, 0, -1},
     "The way that the listener faces."},
    {"up", 0x100F, Kind::vector, kListener, -kAny, kAny, {0, 1, 0},
     "The way that the top of the listener's head points."},
    {"gain", 0x100A, Kind::number, kSource | kListener, 0, kAny, {1},
     "A factor on the amplitude."},
    {"min_gain", 0x100D, Kind::number, kSource, 0, 1, {0},
     "The floor of the gain after distance and cone."},
    {"max_gain", 0x100E, Kind::number, kSource, 0, 1, {1},
     "The ceiling of the gain after distance and cone."},
    {"pitch", 0x1003, Kind::number, kSource, kAboveZero, kAny, {1},
     "A factor on the playback speed; 2 is an octave up."},
    {"reference_distance", 0x1020, Kind::number, kSource, 0, kAny, {1},
     "The distance at which the distance gain is 1."},
    {"max_distance", 0x1023, Kind::number, kSource, 0, kAny, {kAny},
     "The distance beyond which clamped and linear models attenuate no further."},
    {"rolloff_factor", 0x1021, Kind::number, kSource, 0, kAny, {1},
     "How fast the gain falls with distance; 0 for not at all."},
    {"cone_inner_angle", 0x1001, Kind::number, kSource, -kAny, kAny, {360},
     "The full aperture, in degrees, inside which the cone's gain is 1."},
    {"cone_outer_angle", 0x1002, Kind::number, kSource, -kAny, kAny, {360},
     "The full aperture, in degrees, outside which the cone's gain is cone_outer_gain."},
    {"cone_outer_gain", 0x1022, Kind::number, kSource, 0, 1, {0},
     "The gain outside the outer cone."},
    {"relative", 0x202, Kind::flag, kSource, 0, 1, {0},
     "Whether position, velocity and direction are in the listener's own frame."},
    {"looping", 0x1007, Kind::flag, kSource, 0, 1, {0},
     "Whether the sound, or the whole queue, repeats."},
    {"direct_channels", 0x1033, Kind::flag, kSource, 0, 1, {0},
     "Whether a channel with no speaker of its own is dropped, not folded down."},
    {"spatialize", 0x1214, Kind::choice, kSource, 0, 2, {2},
     "Whether the source is placed: 0 never, 1 always, 2 if it is mono."},
    {"resampler", 0x1212, Kind::choice, kSource, 0, 2, {2},
     "0 linear, 1 cubic, 2 sinc; a new source has its device's."},
    {"distance_model", 0xD000, Kind::model, kSource | kWorld, -kAny, kAny, {0xD002},
     "The formula for gain over distance."},
    {"speed_of_sound", 0xC003, Kind::number, kWorld, kAboveZero, kAny, {343.3},
     "Units a second, for the Doppler shift and the distance delay."},
    {"doppler_factor", 0xC000, Kind::number, kWorld, 0, kAny, {1},
     "A factor on all velocities in the Doppler shift; 0 for none."},
    {"doppler_velocity", 0xC001, Kind::number, kWorld, kAboveZero, kAny, {1},
     "OpenAL 1.0's factor on the speed of sound in the Doppler shift."},
});
// clang-format on

constexpr const AttributeInfo& info(Attribute attribute) {
  return kAttributes[static_cast<std::size_t>(attribute)];
}

constexpr Attribute attribute_of(const AttributeInfo& entry) {
  return static_cast<Attribute>(&entry - kAttributes.data());
}

/// Whether `value` is of the attribute's kind and in its range. NaN and infinity never are.
bool accepts(Attribute attribute, const Vec3& value);

}  // namespace earshot::al
