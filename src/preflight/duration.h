#pragma once

#include "scene/scene.h"

namespace earshot::preflight {

/// The frames of output: the scene's `duration`, or else until the last sound has arrived and
/// ended, and effects have fallen by 90 dB. Pitch, Doppler and delay all move that frame, so it is
/// found by a silent run of the scene. Throws scene::Fault if a sound never ends.
Frame duration_of(const scene::Scene& scene);

}  // namespace earshot::preflight
