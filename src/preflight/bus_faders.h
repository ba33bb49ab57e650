#pragma once

#include "errors/cancellation.h"
#include "scene/scene.h"

namespace earshot::preflight {

/// Gives each source on a bus the setting al::Attribute::fader: the bus's gain times its ducks. The
/// sources that cause a duck are played silently, for the scene's length of `frames`, to learn when
/// they are heard. Afterwards any part of the scene is ducked as the whole is.
void set_bus_faders(scene::Scene& scene, Frame frames, const Cancellation& cancellation);

}  // namespace earshot::preflight
