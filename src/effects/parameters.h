#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include "math/vec3.h"
#include "sound/samples.h"

namespace earshot::effects {

/// The kinds of effect. The values are the AL_EFFECT_* tokens of OpenAL's EFX extension, except for
/// `convolution`, which only scenes can use.
enum class Type : std::int32_t {
  none = 0,
  standard_reverb = 1,  ///< `reverb` with fewer parameters
  chorus = 2,
  distortion = 3,
  echo = 4,
  flanger = 5,
  frequency_shifter = 6,
  vocal_morpher = 7,
  pitch_shifter = 8,
  ring_modulator = 9,
  autowah = 10,
  compressor = 11,
  equalizer = 12,
  reverb = 0x8000,  ///< EFX's EAX reverb
  convolution = -1,
};

/// Describes one parameter of an effect.
struct ParameterInfo {
  enum class Kind { number, whole, flag, choice, vector };

  std::string_view name;  ///< EFX's name, in snake case: `decay_time`, `gain_hf`, `decay_hf_ratio`
  std::int32_t token;     ///< the value of its AL_* constant
  Kind kind;
  double min;  ///< for a vector, the bounds apply to each component
  double max;
  double initial;  ///< the default value; a vector always defaults to zero
  std::string_view description;
  /// For Kind::choice, the names of the values 0, 1, ...
  std::span<const std::string_view> choices = {};
};

/// Describes one kind of effect.
struct TypeInfo {
  Type type;
  std::string_view name;  ///< as scenes give it; empty for `none` and `standard_reverb`
  std::span<const ParameterInfo> parameters;
};

/// The table of all effects. The OpenAL API's checks, the scene reader, the defaults and the JSON
/// schema all derive from it.
std::span<const TypeInfo> types();

/// Null if there is no such type.
const TypeInfo* find_type(Type type);

/// Whether `value` is of the parameter's kind and in its range. A scalar is passed in `value.x`.
bool accepts(const ParameterInfo& parameter, const Vec3& value);

/// An effect's type and parameters, as a plain value.
struct Parameters {
  static constexpr std::size_t kMostValues = 23;

  /// Sets every parameter to its default.
  explicit Parameters(Type its_type = Type::none);

  /// A parameter's value, by ParameterInfo::name. A `standard_reverb` also answers for the
  /// parameters that only `reverb` has, with their defaults. These functions and `set` throw
  /// std::logic_error for an unknown name.
  [[nodiscard]] Vec3 vector(std::string_view name) const;
  [[nodiscard]] double number(std::string_view name) const { return vector(name).x; }
  void set(std::string_view name, const Vec3& value);

  Type type;
  std::array<Vec3, kMostValues> values;  ///< in the order of the type's parameters
  /// The impulse response of a `convolution`, at the output's rate.
  std::shared_ptr<const sound::Samples> response;
};

}  // namespace earshot::effects
