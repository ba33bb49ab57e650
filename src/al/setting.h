#pragma once

#include <memory>
#include <utility>

#include "acoustics/distance_curve.h"
#include "math/series.h"

namespace earshot::al {

/// A value that changes by itself on the device's clock, without jumps. It is read at exactly the
/// times that are needed: in the future for the end of a ramp, and in the past for sound that left
/// its source a while ago and is only now heard.
class Automation {
 public:
  virtual ~Automation() = default;

  /// The finite value at any time and, for a position, its exact derivative. Thread-safe.
  [[nodiscard]] virtual Motion at(double seconds) const = 0;

  /// Calls `at` for `count` times at once. An override must give the same bits as `at`.
  virtual void at_each(const Series<double>& seconds, int count, MotionSeries& motions) const {
    for (int i = 0; i < count; ++i) motions.set(i, at(seconds[i]));
  }
};

/// Carries a distance curve in a Setting. It does not change with time.
struct CurveValue final : Automation {
  explicit CurveValue(acoustics::DistanceCurve its_curve) : curve(std::move(its_curve)) {}
  [[nodiscard]] Motion at(double /*seconds*/) const override { return {}; }

  acoustics::DistanceCurve curve;
};

/// What an attribute is set to: a constant as in OpenAL or, as an extension, an Automation.
struct Setting {
  Vec3 value;  ///< a number or flag is held in `x`
  /// If set, it takes the place of `value`. It is for numbers and vectors, and its results are
  /// clamped to the attribute's range.
  std::shared_ptr<const Automation> automation;
  bool follows_position = false;  ///< for velocity: it is position's derivative
  bool follows_world = false;     ///< for a source's distance model: the formula is the world's

  // NOLINTBEGIN(*-explicit-*): a constant reads best as itself.
  Setting(double number = 0) : value{number} {}
  Setting(const Vec3& vector) : value(vector) {}
  // NOLINTEND(*-explicit-*)
  explicit Setting(std::shared_ptr<const Automation> moving) : automation(std::move(moving)) {}

  [[nodiscard]] bool is_constant() const { return !automation && !follows_position; }

  static Setting derived_velocity() {
    Setting setting;
    setting.follows_position = true;
    return setting;
  }

  /// A setting for a source's distance model. The formula of attenuation comes from the world,
  /// which is the source's context. The model that `token` names decides only whether the source
  /// has distance delay.
  static Setting world_model(double token) {
    Setting setting(token);
    setting.follows_world = true;
    return setting;
  }

  /// The distance curve that the setting carries, or null.
  [[nodiscard]] const acoustics::DistanceCurve* curve() const {
    const auto* carried = dynamic_cast<const CurveValue*>(automation.get());
    return carried != nullptr ? &carried->curve : nullptr;
  }

  [[nodiscard]] Motion at(double seconds) const {
    return automation ? automation->at(seconds) : Motion{value, {}};
  }
};

}  // namespace earshot::al
