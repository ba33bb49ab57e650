#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include "math/vec3.h"
#include "sound/samples.h"

namespace earshot::effects {

/// The values are EFX's tokens. Only scenes have convolution.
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
  reverb = 0x8000,
  convolution = -1,
};

struct ParameterInfo {
  enum class Kind { number, whole, flag, choice, vector };

  std::string_view name;  ///< EFX's, in snake case: `decay_time`, `gain_hf`, `decay_hf_ratio`
  std::int32_t token;
  Kind kind;
  double min;  ///< of each part of a vector
  double max;
  double initial;  ///< a vector starts at zero
  std::string_view description;
  std::span<const std::string_view> choices = {};  ///< the names of the values from 0
};

struct TypeInfo {
  Type type;
  std::string_view name;  ///< as scenes give it; empty for `none` and `standard_reverb`
  std::span<const ParameterInfo> parameters;
};

/// Every check, reader, default and schema derives from these.
std::span<const TypeInfo> types();

/// Null if there is no such type.
const TypeInfo* find_type(Type type);

/// Whether `value` is of the parameter's kind and in its range. Anything but a vector is in `x`.
bool accepts(const ParameterInfo& parameter, const Vec3& value);

/// An effect's type and parameters, as a plain value.
struct Parameters {
  static constexpr std::size_t kMostValues = 23;

  /// All at their defaults.
  explicit Parameters(Type its_type = Type::none);

  /// A `standard_reverb` has the defaults of the parameters that only `reverb` has.
  [[nodiscard]] Vec3 vector(std::string_view name) const;
  [[nodiscard]] double number(std::string_view name) const { return vector(name).x; }
  void set(std::string_view name, const Vec3& value);

  Type type;
  std::array<Vec3, kMostValues> values;            ///< in the order of the type's parameters
  std::shared_ptr<const sound::Samples> response;  ///< for `convolution`, at the output's rate
};

}  // namespace earshot::effects
