// Decides which sources are played through an impulse response, for `output.still_sources`. A
// source's plan depends on no other source, nor on the scene's length or the components that are
// rendered. So a stem, a shorter render and `--only` all treat a source as the whole mix does.

#pragma once

#include <optional>

#include "propagation/site.h"
#include "scene/scene.h"

namespace earshot::response {

struct ConvolutionPlan {
  /// What the response stands for. `late` means a traced tail: effects and a shared tail are fed by
  /// the source's main path, which the engine still follows.
  propagation::Components components;
  /// Whether the source's gain changes. It then scales the sound, and otherwise the response.
  bool gain_changes;
};

/// The plan for the only source of a scene that preflight::may_convolve. It is empty if the source
/// must be played along its paths: it moves, or convolution would sound different, or would be
/// slower.
std::optional<ConvolutionPlan> plan_convolution(const scene::Scene& alone);

}  // namespace earshot::response
