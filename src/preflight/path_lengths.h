#pragma once

#include <vector>

#include "scene/scene.h"

namespace earshot::preflight {

/// The lengths of a source's paths to the listener, or to each microphone, in the scene's units.
struct PathLengths {
  std::vector<double> direct;
  std::vector<double> reflected;
  double longest = 0;
  acoustics::Mirror farthest{};  ///< gives the image source of the longest path
};

/// The paths of a scene's first source at time 0. The source must not be `relative`.
PathLengths path_lengths(const scene::Scene& scene);

/// The resampler delays a sound by a fraction of a frame with a filter that rings before the sound
/// arrives. On a path shorter than the returned length, that ringing would begin before the sound
/// has left its source.
double shortest_causal_length(const scene::Scene& scene);

}  // namespace earshot::preflight
