#pragma once

#include "errors/cancellation.h"
#include "scene/scene.h"

namespace earshot::preflight {

/// Gives each source on a bus the setting al::Attribute::fader: the bus's gain times the gains of
/// its ducks. A duck lowers a bus while a source of another bus is heard. To learn when that is,
/// those sources are played silently for `frames`, the scene's length. The faders then need no
/// other source, so a source that is rendered alone is ducked just as in the whole scene.
void set_bus_faders(scene::Scene& scene, Frame frames, const Cancellation& cancellation);

}  // namespace earshot::preflight
