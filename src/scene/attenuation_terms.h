// Tells an attenuation with distance in the words that a scene uses for it.

#pragma once

#include <string>
#include <vector>

#include "acoustics/distance.h"
#include "math/extent.h"
#include "text/words.h"

namespace earshot::scene {

/// One attenuation, or several that have the same model.
struct AttenuationTerms {
  explicit AttenuationTerms(const acoustics::Attenuation& attenuation);

  /// Widens `values` to cover those of `other`, which must have the same model.
  void include(const AttenuationTerms& other);

  /// Whether there is a `max_distance` that is a limit.
  [[nodiscard]] bool has_max_distance() const;

  /// Such as "inverse_clamped, reference_distance 1, rolloff_factor 1 to 2". It leaves out a
  /// maximum distance that is no limit.
  [[nodiscard]] std::string text() const;

  /// A distance model, `distance_curve`, or another engine and its model, as in `godot inverse`.
  std::string model;
  std::vector<text::Named<Extent>> values;
};

}  // namespace earshot::scene
