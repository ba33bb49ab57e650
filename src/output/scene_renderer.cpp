#include "output/scene_renderer.h"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "foreign/foreign_al.h"
#include "text/words.h"

namespace earshot::output {

std::unique_ptr<player::AlImplementation> make_al(const scene::Scene& scene,
                                                  const RendererOptions& options) {
  if (options.openal) return std::make_unique<foreign::ForeignAl>(*options.openal, scene);
  return std::make_unique<player::OwnAl>(scene, options.execution, options.parts);
}

RenderProblems render_blocks(const scene::Scene& scene, Frame frames,
                             const RendererOptions& options, const Receivers& receivers) {
  const int rate = scene.output.device.rate;
  const int channels = scene.output.device.channels();
  const double trace_rate = std::min<double>(options.trace_rate, rate);
  const std::unique_ptr<player::AlImplementation> openal = make_al(scene, options);
  player::Player player(scene, *openal);
  constexpr std::size_t kMostRows = 50'000;  // that are held at once
  const auto most_instants =
      std::clamp<std::size_t>(kMostRows / (scene.sources.size() + 1), 1, kMaxInstants);
  std::vector<float> block;
  std::int64_t instant = 0;
  while (player.clock() < frames) {
    const Frame begin = player.clock();
    const Frame end = std::min(frames, begin + options.block);
    block.resize((end - begin) * channels);
    while (player.clock() < end) {
      std::vector<Frame> instants;
      while (receivers.trace && instants.size() < most_instants &&
             player::trace_frame(instant, trace_rate, rate) < end)
        instants.push_back(player::trace_frame(instant++, trace_rate, rate));
      const Frame until = instants.size() < most_instants ? end : instants.back() + 1;
      player.render_traced(until, block.data() + (player.clock() - begin) * channels, instants,
                           receivers.trace);
    }
    receivers.audio(block);
  }
  return {openal->shortcomings(), openal->repaired_samples()};
}

std::string describe_repairs(std::int64_t repaired_samples) {
  return fmt::format(
      "{} {} not finite, and had to be replaced, so the sound is wrong; look for a huge gain or "
      "amplitude",
      text::count_of(repaired_samples, "sample"), repaired_samples == 1 ? "was" : "were");
}

}  // namespace earshot::output
