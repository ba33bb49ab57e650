#pragma once

#include "errors/cancellation.h"
#include "scene/scene.h"

namespace earshot::preflight {

/// The length of a scene's output in frames. That is the scene's `duration` if it has one.
/// Otherwise the output lasts until the last sound has arrived and ended, and effects have fallen
/// by 90 dB. Pitch, Doppler shift and delay all move that frame, so it is found by playing the
/// scene silently. Throws scene::Fault if a sound never ends.
Frame duration_of(const scene::Scene& scene, const Cancellation& cancellation);

}  // namespace earshot::preflight
