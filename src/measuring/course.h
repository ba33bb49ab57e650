#pragma once

#include <vector>

#include "errors/cancellation.h"
#include "measuring/gain_settings.h"
#include "scene/scene.h"

namespace earshot::measuring {

/// One source's place and settings at each step of a scene, as the listener hears them. A step is
/// 20 ms. While the source is not playing, it keeps those of the nearest step at which it is.
class Course {
 public:
  /// A course that is never played, and has a gain of 1 throughout.
  Course();

  /// Plays a scene of one source without mixing, for this many steps.
  Course(const scene::Scene& part, int steps, const Cancellation& cancellation);

  /// Whether the source plays at any step. A click may fall between two steps.
  [[nodiscard]] bool is_ever_played() const { return is_ever_played_; }
  [[nodiscard]] bool feeds_effect() const { return feeds_effect_; }
  [[nodiscard]] bool has_direction() const { return has_direction_; }

  // A step may be fractional, and may lie outside the scene.
  [[nodiscard]] Place place_at(double step) const;
  [[nodiscard]] const GainSettings& settings_at(double step) const;

  /// Every state of the settings, in order of time.
  [[nodiscard]] const std::vector<GainSettings>& all_settings() const { return settings_; }

 private:
  struct Moment {
    float distance = 0;
    float aperture = 0;
    int settings = -1;  ///< an index into `settings_`; negative while it is unknown
    bool is_spatialised = false;
  };

  void follow(const scene::Scene& part, const Cancellation& cancellation);
  void find_apertures(scene::Scene part, const Cancellation& cancellation);
  void fill_pauses();
  [[nodiscard]] const Moment& moment_at(double step) const;

  std::vector<Moment> moments_;
  std::vector<GainSettings> settings_;
  bool is_ever_played_ = false;
  bool feeds_effect_ = false;
  bool has_direction_ = false;
};

/// A course's gains under changed settings.
class ChangedCourse {
 public:
  /// Both arguments must outlive this object.
  ChangedCourse(const Course& course, const Changes& changes)
      : course_(&course), changes_(&changes) {}

  /// The square of the gain.
  double power_at(double step);

 private:
  const Course* course_;
  const Changes* changes_;
  const GainSettings* original_ = nullptr;  ///< what `changed_` was made from
  GainSettings changed_;
};

/// Fixes an attribute of a scene's only source at `value`. Neither the scene's events nor its
/// recorded OpenAL calls can then change it.
void fix_attribute(scene::Scene& part, al::Attribute attribute, double value);

}  // namespace earshot::measuring
