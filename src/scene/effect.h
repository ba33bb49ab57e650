#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "effects/parameters.h"
#include "math/vec3.h"

namespace earshot::scene {

/// One of a scene's `effects`, such as a reverb, with the auxiliary effect slot that holds it. A
/// source's send refers to it by its index in Scene::effects plus 1, as 0 means no slot.
struct Effect {
  std::string name;
  effects::Parameters parameters;
  double slot_gain = 1;
};

/// New values for some of an effect's parameters.
struct EffectChange {
  int effect = 0;                                         ///< an index into Scene::effects
  std::vector<std::pair<std::string_view, Vec3>> values;  ///< by parameter name; a scalar is in `x`
  std::optional<double> slot_gain;

  void apply_to(Effect& target) const;
};

}  // namespace earshot::scene
