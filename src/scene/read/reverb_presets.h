#pragma once

#include <AL/efx-presets.h>

#include <span>

#include "scene/read/effects.h"
#include "text/words.h"

/// The presets of a reverb. They are those of AL/efx-presets.h, named in lower case.
namespace earshot::scene {

std::span<const text::Named<EFXEAXREVERBPROPERTIES>> reverb_presets();

/// Adds a value for each parameter of the reverb to `change`.
void add_preset(const EFXEAXREVERBPROPERTIES& preset, EffectChange& change);

}  // namespace earshot::scene
