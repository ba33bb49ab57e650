#include "output/live_warm_up.h"

#include <algorithm>
#include <chrono>
#include <vector>

#include "math/float_environment.h"
#include "mixer/design_ahead.h"
#include "output/scene_renderer.h"

namespace earshot::output {
namespace {

/// Renders the scene unheard, which designs just the responses that its sources reach. Most scenes
/// reach a small part of the sphere. Returns false if that would take too long, or if live input
/// may make the scene play differently. The clock decides only when filters are designed, and so
/// changes no sample.
bool rehearse(const preflight::PreparedScene& prepared, const mixer::Execution& execution) {
  constexpr double kTrialSeconds = 0.25;
  constexpr double kMostSeconds = 1.5;
  constexpr Frame kBlock = 2048;
  if (std::ranges::any_of(prepared.scene.sources, &scene::Source::captures)) return false;
  SceneRenderer renderer(prepared, {execution});
  std::vector<float> unheard(kBlock * prepared.channels());
  const auto start = std::chrono::steady_clock::now();
  while (renderer.render(unheard) == kBlock) {
    const double spent =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    const double share_done =
        static_cast<double>(renderer.clock()) / static_cast<double>(prepared.frames);
    if (spent > kTrialSeconds && spent > kMostSeconds * share_done) return false;
  }
  return true;
}

}  // namespace

void warm_up_for_live(const preflight::PreparedScene& prepared, const mixer::Execution& execution) {
  const StandardFloatEnvironment float_environment;
  const spatial::OutputFormat& format = prepared.scene.output.device;
  if (format.interpolation == sound::Interpolation::sinc_best)
    execution.sinc_filters->build_all(/*with_best=*/true);
  if (format.binaural() == spatial::Binaural::ambisonic ||
      (format.binaural() == spatial::Binaural::exact && !rehearse(prepared, execution)))
    mixer::design_ahead(*format.hrtf, *execution.cancellation);
}

}  // namespace earshot::output
