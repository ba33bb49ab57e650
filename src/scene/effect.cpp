#include "scene/effect.h"

namespace earshot::scene {

void EffectChange::apply_to(Effect& target) const {
  for (const auto& [name, value] : values) target.parameters.set(name, value);
  target.slot_gain = slot_gain.value_or(target.slot_gain);
}

}  // namespace earshot::scene
