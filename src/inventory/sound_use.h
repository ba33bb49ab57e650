// Sums up all the plays of each sound of a scene.

#pragma once

#include <optional>
#include <vector>

#include "math/extent.h"
#include "player/plays.h"
#include "scene/attenuation_terms.h"

namespace earshot::inventory {

/// Where a sound was put on purpose. This leaves out a source at the origin, which is where a
/// program that gives no position has it, and a position that an earlier sound left on the source.
struct Placement {
  Extent distance;
  bool is_far = false;      ///< whether it was ever well beyond its reference distance
  bool is_to_side = false;  ///< whether it was ever clearly to the listener's left or right
  Extent own_gain;          ///< the source's attribute `gain`
  double own_gain_at_farthest = 0;
};

/// All the plays of one sound, as their direct sound reaches the listener. Times are frames of the
/// output, and gains and peaks are factors.
struct SoundUse {
  std::int64_t plays = 0;
  Frame first_start = kNever;
  Frame last_start = 0;
  Frame frames_played = 0;  ///< summed over the plays
  Frame frames_read = 0;    ///< the same in frames of the sound itself, roughly

  // These three cover only the plays that are heard from a position.
  Extent distance;
  Extent distance_gain;
  std::vector<scene::AttenuationTerms> attenuations;  ///< one for each model

  bool has_unspatialised_play = false;
  Extent gain;             ///< the final gain before panning
  double sample_peak = 0;  ///< of the samples that were played
  double peak = 0;         ///< of those samples, each times its gain
  double send_peak = 0;    ///< the same for the gains of its sends to effects

  Placement placed;   ///< of the plays that are heard from a position
  Placement ignored;  ///< of the plays whose position is ignored for having several channels
  /// Whether distance ever lowered its gain, within the limits of `min_gain` and `max_gain`.
  bool is_attenuated = false;
};

/// Adds up the stretches that a player::PlayFollower gives.
class Tally {
 public:
  explicit Tally(const scene::Scene& scene);

  void add(const player::PlayStretch& stretch);

  /// One for each of Scene::sounds.
  [[nodiscard]] const std::vector<SoundUse>& uses() const { return uses_; }

 private:
  /// A source's latest position, and the sound that was first heard there.
  struct Position {
    Vec3 value;
    int sound = -1;
  };

  void add_levels(const player::PlayStretch& stretch, SoundUse& use);
  void add_attenuation(const player::PlayStretch& stretch, SoundUse& use);
  void add_placement(const player::PlayStretch& stretch, Placement& placement);

  bool is_take_;
  std::vector<SoundUse> uses_;
  /// By sound. It spares the work of comparing terms while the settings stay the same.
  std::vector<std::optional<acoustics::Attenuation>> last_attenuations_;
  std::vector<Position> last_positions_;  ///< by source
  std::vector<float> scratch_;
};

}  // namespace earshot::inventory
