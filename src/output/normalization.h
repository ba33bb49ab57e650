#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "output/progress.h"
#include "output/scene_renderer.h"

namespace earshot::output {

/// Renders a scene just so that `measure` can find a gain for it. It keeps no samples, because
/// those would take memory in proportion to the scene's length.
///
/// It renders the whole mix, even if `options` asks for only some sources or some of the components
/// direct, early and late. Separate renders then get the same gain, and still sum to the mix.
/// Components cannot sum to a mix that the limiter acts on, so that case throws InputError. The
/// message names `option`, the option that asked for the gain.
void measure_whole_mix(const preflight::PreparedScene& prepared, RendererOptions options,
                       std::string_view option, ProgressMeter& meter, const BlockReceiver& measure);

/// The gain that brings the peak of a scene's mix to `peak_db` dBFS; 1 if the mix is silent. It
/// renders the scene as `measure_whole_mix` does.
double normalizing_gain(const preflight::PreparedScene& prepared, const RendererOptions& options,
                        double peak_db, ProgressMeter& meter);

/// Multiplies samples by a gain, and keeps them finite. `scaled` may be `samples` itself.
void scale(std::span<const float> samples, double gain, std::span<float> scaled);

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
