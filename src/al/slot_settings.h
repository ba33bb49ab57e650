#pragma once

#include <memory>

#include "al/tokens.h"
#include "effects/effect.h"

namespace earshot::al {

/// The settings of an auxiliary effect slot (EFX): an effect to which sources send their sound.
/// They are passed to the renderer whole, and never changed afterwards.
struct SlotSettings {
  effects::Parameters parameters;
  EffectName loaded{};  ///< the effect object that `parameters` was copied from
  double gain = 1;
  bool send_auto = true;  ///< whether sends are attenuated as in a room, not as the direct sound is
  SlotName target{};      ///< the slot that this one feeds; 0 for the output

  /// The running effect. The state machine creates it, so that no mixing thread has to allocate,
  /// but only the renderer uses it.
  std::shared_ptr<effects::Effect> effect{};
};

}  // namespace earshot::al
