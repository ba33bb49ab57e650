#pragma once

#include "scene/scene.h"

namespace earshot::response {

/// Makes the scene whose render is an impulse response. `alone` is a scene with one source. In the
/// result, everything stands still with the values that it has at `frame`, and the source plays a
/// unit impulse at frame 0. Its gain stays, while its pitch and its velocity have no part in a
/// response.
scene::Scene impulse_scene(scene::Scene alone, Frame frame);

/// Takes out of an `impulse_scene` its effects, and the gains that act at the listener: the
/// listener's own, and that of the source's bus.
void remove_effects_and_output_gains(scene::Scene& impulse);

}  // namespace earshot::response
