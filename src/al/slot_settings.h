#pragma once

#include <memory>

#include "al/tokens.h"
#include "effects/effect.h"

namespace earshot::al {

/// An auxiliary effect slot of EFX.
struct SlotSettings {
  effects::Parameters parameters;
  EffectName loaded{};  ///< the object that those were copied from
  double gain = 1;
  bool send_auto = true;  ///< whether distance bears on sends as on a room, not as on direct sound
  SlotName target{};      ///< the slot that it feeds, if not the output

  /// The state machine makes it, so that no mixing thread has to, and only the renderer uses it.
  std::shared_ptr<effects::Effect> effect{};
};

}  // namespace earshot::al
