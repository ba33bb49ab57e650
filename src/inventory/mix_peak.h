// Finds out whether a scene's mix passes full scale.

#pragma once

#include <optional>
#include <vector>

#include "output/scene_renderer.h"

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
class PeakFinder {
 public:
  PeakFinder(const preflight::PreparedScene& prepared, const mixer::Execution& execution);

  /// Mixes on by whole blocks, until it has reached `frame` or is done.
  void mix_to(Frame frame);

  [[nodiscard]] bool is_done() const { return renderer_.clock() >= end_; }
  [[nodiscard]] const MixPeak& found() const { return found_; }

 private:
  output::SceneRenderer renderer_;
  Frame end_;
  std::vector<float> block_;
  MixPeak found_;
};

}  // namespace earshot::inventory
