#pragma once

#include <span>
#include <vector>

#include "output/progress.h"
#include "output/scene_renderer.h"

namespace earshot::output {

/// The gain that brings the peak of a scene's mix to `peak_db` dBFS; 1 if the mix is silent. It
/// renders the scene just to find the peak, and keeps no samples, because those would take memory
/// in proportion to the scene's length.
///
/// The gain is that of the whole mix even if `options` asks for only some components (direct, early
/// or late), so that normalised components still sum to the normalised mix. Throws InputError if
/// the limiter makes that impossible.
double normalizing_gain(const preflight::PreparedScene& prepared, RendererOptions options,
                        double peak_db, ProgressMeter& meter);

/// Multiplies blocks of samples by one gain.
class BlockScaler {
 public:
  explicit BlockScaler(double gain) : gain_(gain) {}

  /// The result is finite, and valid until the next call.
  std::span<const float> scaled(std::span<const float> block);

 private:
  double gain_;
  std::vector<float> scaled_;
};

}  // namespace earshot::output
