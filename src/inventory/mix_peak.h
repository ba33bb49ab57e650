// Finds out whether a scene's mix passes full scale.

#pragma once

#include <optional>
#include <span>

#include "mixer/execution.h"
#include "preflight/prepared_scene.h"

namespace earshot::inventory {

struct MixPeak {
  /// The first frame that passes full scale; empty if none does.
  std::optional<Frame> first_over;
  /// A factor on full scale. With `first_over`, it is the peak up to a second after that frame.
  double peak = 0;
};

/// Mixes the scene as `render` does, but with no limiter, and stops a second after the mix has
/// passed full scale. An estimate from the sources' gains could not give a true answer: the sum of
/// their peaks passes full scale in nearly every busy scene, whether or not the mix does.
MixPeak find_mix_peak(const preflight::PreparedScene& prepared, const mixer::Execution& execution);

/// The largest magnitude among finite samples.
float peak_of(std::span<const float> samples);

}  // namespace earshot::inventory
