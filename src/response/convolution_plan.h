// Decides which sources are played through an impulse response, for `output.still_sources`. A
// source's plan depends on no other source, nor on the scene's length or the components that are
// rendered. So a stem, a shorter render and `--only` all treat a source as the whole mix does.

#pragma once

#include <optional>

#include "propagation/site.h"
#include "scene/scene.h"

namespace earshot::response {

/// A source's response is freed if the source is to be silent for longer than this.
inline constexpr int kLongestRestSeconds = 1;

struct ConvolutionPlan {
  /// What the response stands for. `late` means a traced tail: effects and a shared tail are fed by
  /// the source's main path, which the engine still follows.
  propagation::Components components;
  /// Whether the source's gain changes. It then scales the sound, and otherwise the response.
  bool gain_changes;
};

/// About how long the traced tail of a scene's room lasts, whatever the source; 0 if it has none.
Frame traced_tail_frames(const scene::Scene& scene);

/// The plan for the only source of a scene that preflight::may_convolve. It is empty if the source
/// must be played along its paths: it moves, or convolution would sound different, or would be
/// slower. `tail_frames` is the scene's traced_tail_frames.
std::optional<ConvolutionPlan> plan_convolution(const scene::Scene& alone, Frame tail_frames);

}  // namespace earshot::response
