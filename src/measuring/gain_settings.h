#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string_view>
#include <variant>
#include <vector>

#include "acoustics/distance.h"
#include "al/attributes.h"

namespace earshot::measuring {

/// The numbers that decide a source's gain. Where changes to several of them explain a recording
/// equally well, the earlier one is named first.
enum Setting {
  kRolloffFactor,
  kReferenceDistance,
  kMaxDistance,
  kGain,
  kConeOuterGain,
  kConeInnerAngle,
  kConeOuterAngle,
  kMinGain,
  kMaxGain,
};

/// The OpenAL attribute of each Setting.
inline constexpr std::array kSettingAttributes{
    al::Attribute::rolloff_factor,   al::Attribute::reference_distance,
    al::Attribute::max_distance,     al::Attribute::gain,
    al::Attribute::cone_outer_gain,  al::Attribute::cone_inner_angle,
    al::Attribute::cone_outer_angle, al::Attribute::min_gain,
    al::Attribute::max_gain};
inline constexpr int kSettingCount = kSettingAttributes.size();
inline constexpr std::array<Setting, kSettingCount> kAllSettings{
    kRolloffFactor,  kReferenceDistance, kMaxDistance, kGain,   kConeOuterGain,
    kConeInnerAngle, kConeOuterAngle,    kMinGain,     kMaxGain};
inline constexpr std::array kDistanceSettings{kRolloffFactor, kReferenceDistance, kMaxDistance};
inline constexpr std::array kConeSettings{kConeOuterGain, kConeInnerAngle, kConeOuterAngle};

constexpr bool is_angle(Setting setting) {
  return setting == kConeInnerAngle || setting == kConeOuterAngle;
}

/// Where a source is, as far as its gain is concerned.
struct Place {
  double distance = 0;
  /// The full width of the narrowest cone that contains the listener, in degrees. That is twice the
  /// angle off the source's axis, and is 0 for a source with no direction.
  double aperture = 0;
  bool is_spatialised = true;
};

/// One of OpenAL's distance models, or a model of the engine that a source's `attenuation` names.
using Model = std::variant<acoustics::DistanceModel, const acoustics::EngineModel*>;

/// The model's name in a scene.
std::string_view name_of(const Model& model);

/// The side on which a recording does not bound a value: any smaller value, or any greater value,
/// would explain the recording as well.
enum class OpenEnd { none, below, above };

/// Values that another engine seems to have used in place of the scene's.
struct Changes {
  std::optional<Model> model;
  /// The new value of each Setting; empty if it is unchanged. The value for kGain multiplies the
  /// scene's gain rather than replaces it, so that a fade stays a fade.
  std::array<std::optional<double>, kSettingCount> values;
  std::array<OpenEnd, kSettingCount> open_ends{};  ///< of each of `values`

  [[nodiscard]] int count() const;
  /// Whether both change the same settings, to whatever values, and choose the same model.
  [[nodiscard]] bool has_same_settings(const Changes& other) const;
};

/// All that decides a source's gain at a given place.
struct GainSettings {
  acoustics::DistanceModel model;
  std::shared_ptr<const acoustics::DistanceCurve> curve;  ///< if set, it replaces the model
  /// The value of each Setting. With another engine's curve, the first three are that engine's
  /// parameters with the same roles.
  std::array<double, kSettingCount> values{};

  [[nodiscard]] acoustics::Attenuation attenuation() const {
    return {model,
            {values[kReferenceDistance], values[kMaxDistance], values[kRolloffFactor]},
            curve.get()};
  }

  /// The gain after distance, cone and limits, as in the trace, but without the listener's gain.
  [[nodiscard]] double gain_at(const Place& place) const;

  [[nodiscard]] GainSettings with(const Changes& changes) const;

  /// The setting's key in the scene. Empty if a curve leaves the setting unused.
  [[nodiscard]] std::string_view key_of(Setting setting) const;

  /// The model in use, and then the others that could take its place. Empty for a curve of points.
  [[nodiscard]] std::vector<Model> models() const;

  friend bool operator==(const GainSettings&, const GainSettings&) = default;
};

/// The index of the engine's parameter that has the role of a setting, if there is one.
std::optional<std::size_t> parameter_for(const acoustics::EngineCurve& curve, Setting setting);

}  // namespace earshot::measuring
