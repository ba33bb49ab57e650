#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <string_view>

#include "al/tokens.h"
#include "math/vec3.h"

namespace earshot::al {

/// The attributes that a program can set on a source, on the listener or on the world. The world is
/// the OpenAL context itself. `kAttributes` below describes each attribute, and gives its token:
/// the number by which OpenAL names it. Vectors come first; AL_ORIENTATION is the pair `at` and
/// `up`.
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
  meters_per_unit,
  radius,
  left_angle,
  right_angle,
  source_doppler_factor,
  distance_curve,
  /// The gain of the source's bus. A bus is a group of a scene's sources that share a gain, so no
  /// program can set this. A change of the fader is heard at once. With distance delay, changes of
  /// the other gains reach the listener only when the sound does.
  fader,
  // The remaining attributes are those that the effects extension (EFX) adds to a source.
  air_absorption_factor,
  room_rolloff_factor,
  cone_outer_gain_hf,
  filter_hf_auto,
  send_gain_auto,
  send_hf_auto,
  filter_gain,
  filter_gain_hf,
  filter_gain_lf,
  first_send,  ///< four attributes for each send follow; see `send_attribute`
};

/// The most sends from one source to auxiliary effect slots, and the most slots in a context.
inline constexpr int kMaxSends = 4;
inline constexpr int kMaxSlots = 64;

/// The attributes of one send. Its three gains are in the same order as the direct filter's.
enum class SendProperty { gain, gain_hf, gain_lf, slot };

constexpr Attribute operator+(Attribute attribute, int count) {
  return static_cast<Attribute>(static_cast<int>(attribute) + count);
}

constexpr Attribute send_attribute(int send, SendProperty property) {
  return Attribute::first_send + (4 * send + static_cast<int>(property));
}

/// Whether the attribute is a position, a velocity or a direction. All three have the same range.
constexpr bool is_motion(Attribute attribute) {
  return attribute >= Attribute::position && attribute <= Attribute::direction;
}

constexpr bool is_efx(Attribute attribute) { return attribute >= Attribute::air_absorption_factor; }

/// The index of the send to which an attribute belongs. The attribute is `first_send` or later.
constexpr int send_of(Attribute attribute) {
  return (static_cast<int>(attribute) - static_cast<int>(Attribute::first_send)) / 4;
}

constexpr bool is_send_slot(Attribute attribute) {
  return attribute >= Attribute::first_send &&
         attribute == send_attribute(send_of(attribute), SendProperty::slot);
}

/// The type of an attribute's value. A `choice` is a whole number, and a `model` is a distance
/// model's token.
enum class Kind { vector, number, flag, choice, model, curve };

/// The objects that have attributes, as bits. The world is the context itself.
enum Owner { kSource = 1, kListener = 2, kWorld = 4 };

/// One row of `kAttributes`.
struct AttributeInfo {
  std::string_view name;
  Token token;
  Kind kind;
  int owners;  ///< bits of Owner
  double min;
  double max;
  Vec3 initial;  ///< the default; anything but a vector is held in `x`
  std::string_view description;
  bool is_scene_key = true;  ///< whether scene files have a key called `name`
};

/// The bound of a range that the specification calls "any": the largest float. Within it, no square
/// overflows a double.
inline constexpr double kAny = std::numeric_limits<float>::max();
/// The lower bound of a range that leaves out 0.
inline constexpr double kAboveZero = std::numeric_limits<float>::denorm_min();

/// Stands in for the token of an attribute that a program sets through a filter object or a
/// function.
inline constexpr Token kNoToken = -1;

/// The default azimuth of a stereo sound's left channel: 30 degrees in radians, rounded to a float.
inline constexpr double kStereoAngle = static_cast<float>(std::numbers::pi / 6);

// clang-format off
/// A row for each Attribute before `first_send`, in the same order. The last three rows are the
/// gains of the direct filter. A shelving filter has its stated gain at its own frequency, and
/// levels out at the square of that gain.
inline constexpr auto kAttributesBeforeSends = std::to_array<AttributeInfo>({
    {"position", 0x1004, Kind::vector, kSource | kListener, -kAny, kAny, {},
     "Where it is: +X right, +Y up, -Z ahead."},
    {"velocity", 0x1006, Kind::vector, kSource | kListener, -kAny, kAny, {},
     "Units a second, for the Doppler shift alone."},
    {"direction", 0x1005, Kind::vector, kSource, -kAny, kAny, {},
     "The axis of the cone; zero for a source with none."},
    {"at", 0x100F, Kind::vector, kSource | kListener, -kAny, kAny, {0, 0, -1},
     "The way that the listener, or a sound field, faces.", false},
    {"up", 0x100F, Kind::vector, kSource | kListener, -kAny, kAny, {0, 1, 0},
     "The way that its top points.", false},
    {"gain", 0x100A, Kind::number, kSource | kListener, 0, kAny, {1},
     "A factor on the amplitude."},
    {"min_gain", 0x100D, Kind::number, kSource, 0, kAny, {0},
     "The floor of the gain after distance and cone."},
    {"max_gain", 0x100E, Kind::number, kSource, 0, kAny, {1},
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
    {"direct_channels", 0x1033, Kind::choice, kSource, 0, 2, {0},
     "Whether channels go to their speakers; one that has none is dropped for 1, and folded for 2.", false},
    {"spatialize", 0x1214, Kind::choice, kSource, 0, 2, {2},
     "Whether the source is placed: 0 never, 1 always, 2 if it is mono.", false},
    {"resampler", 0x1212, Kind::choice, kSource, 0, 3, {2},
     "0 linear, 1 cubic, 2 sinc, 3 sinc_best; a new source has its device's.", false},
    {"distance_model", 0xD000, Kind::model, kSource | kWorld, -kAny, kAny, {0xD002},
     "The formula for gain over distance."},
    {"speed_of_sound", 0xC003, Kind::number, kWorld, kAboveZero, kAny, {343.3},
     "Units a second, for the Doppler shift and the distance delay."},
    {"doppler_factor", 0xC000, Kind::number, kWorld, 0, kAny, {1},
     "A factor on all velocities in the Doppler shift; 0 for none."},
    {"doppler_velocity", 0xC001, Kind::number, kWorld, 0, kAny, {1},
     "OpenAL 1.0's factor on the speed of sound in the Doppler shift.", false},
    {"meters_per_unit", 0x20004, Kind::number, kWorld, kAboveZero, kAny, {1},
     "The length of a unit, for air absorption and reverb."},
    {"radius", 0x1031, Kind::number, kSource, 0, kAny, {0},
     "The size of the source, which blurs its direction."},
    {"left_angle", 0x1030, Kind::number, kSource, -kAny, kAny, {kStereoAngle},
     "The azimuth of a stereo sound's left channel, in radians.", false},
    {"right_angle", 0x1030, Kind::number, kSource, -kAny, kAny, {-kStereoAngle},
     "The azimuth of its right channel.", false},
    {"source_doppler_factor", 0xC000, Kind::number, kSource, 0, 1, {1},
     "A factor on the world's doppler_factor, for this source alone.", false},
    {"distance_curve", kNoToken, Kind::curve, kSource, 0, 0, {0},
     "Gain over distance, in place of the distance model's."},
    {"fader", kNoToken, Kind::number, kSource, 0, kAny, {1},
     "A factor on the final gain, after max_gain, and on every send.", false},
    {"air_absorption_factor", 0x20007, Kind::number, kSource, 0, 10, {0},
     "A factor on the loss of 0.05 dB a metre at 5 kHz."},
    {"room_rolloff_factor", 0x20008, Kind::number, kSource, 0, 10, {0},
     "The rolloff_factor of the sends."},
    {"cone_outer_gain_hf", 0x20009, Kind::number, kSource, 0, 1, {1},
     "The gain at 5 kHz outside the outer cone."},
    {"filter_hf_auto", 0x2000A, Kind::flag, kSource, 0, 1, {1},
     "Whether the cone filters the direct sound.", false},
    {"send_gain_auto", 0x2000B, Kind::flag, kSource, 0, 1, {1},
     "Whether the cone and a reverb's decay lower the sends.", false},
    {"send_hf_auto", 0x2000C, Kind::flag, kSource, 0, 1, {1},
     "Whether the cone filters the sends.", false},
    {"gain", kNoToken, Kind::number, kSource, 0, 1, {1},
     "A factor on the amplitude.", false},
    {"gain_hf", kNoToken, Kind::number, kSource, 0, 1, {1},
     "The gain at 5 kHz, of a shelf that ends at its square.", false},
    {"gain_lf", kNoToken, Kind::number, kSource, 0, 1, {1},
     "The gain at 250 Hz, of a shelf that ends at its square.", false},
});
// clang-format on

/// Describes every attribute, in the order of `Attribute`: the rows above, and then four for each
/// send, whose three gains are copies of the last three rows above. Every check, reader and default
/// derives from this table.
inline constexpr auto kAttributes = [] {
  std::array<AttributeInfo, kAttributesBeforeSends.size() + std::size_t{4} * kMaxSends> all{};
  auto* next = std::ranges::copy(kAttributesBeforeSends, all.begin()).out;
  for (int send = 0; send < kMaxSends; ++send) {
    next = std::copy(kAttributesBeforeSends.end() - 3, kAttributesBeforeSends.end(), next);
    *next++ = {"effect", kNoToken,  Kind::choice, kSource,
               0,        kMaxSlots, {0},          "The name of a slot, or 0.",
               false};
  }
  return all;
}();

static_assert(static_cast<std::size_t>(Attribute::first_send) == kAttributesBeforeSends.size());

constexpr const AttributeInfo& info(Attribute attribute) {
  return kAttributes[static_cast<std::size_t>(attribute)];
}

/// The inverse of `info`. `entry` must be an element of `kAttributes` itself, and not a copy.
constexpr Attribute attribute_of(const AttributeInfo& entry) {
  return static_cast<Attribute>(&entry - kAttributes.data());
}

/// Whether `value` is of the attribute's kind and in its range. NaN and infinity never are.
inline bool accepts(Attribute attribute, const Vec3& value) {
  const AttributeInfo& entry = info(attribute);
  const auto in_range = [&](double number) { return number >= entry.min && number <= entry.max; };
  if (entry.kind == Kind::vector)
    return in_range(value.x) && in_range(value.y) && in_range(value.z);
  if (entry.kind == Kind::number) return in_range(value.x);
  if (!in_range(value.x) || value.x != std::floor(value.x)) return false;
  // A model must also be a known token. `1.0 *` makes each token a double, for the comparison.
  return entry.kind != Kind::model ||
         std::ranges::count(distance_models(), value.x,
                            [](const ModelInfo& model) { return 1.0 * model.token; }) > 0;
}

}  // namespace earshot::al
