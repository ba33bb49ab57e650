#pragma once

#include "scene/read/reading.h"

/// Reads a scene's `effects`, and the events that change them. The readers throw Fault.
namespace earshot::scene {

void read_effects(const Field& object, Reading& reading);

/// The index of the effect that a field names.
int read_effect_name(const Field& field, const Reading& reading);

/// An event's `set`, for the effect at the index `effect`.
EffectChange read_effect_change(const Field& field, int effect, const Reading& reading);

}  // namespace earshot::scene
