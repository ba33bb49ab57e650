#include "player/performance.h"

#include <algorithm>
#include <vector>

namespace earshot::player {

void perform(const scene::Scene& scene, Frame frames, const PerformanceOptions& options,
             const Audience& audience) {
  const int rate = scene.output.device.rate;
  const int channels = mixer::channel_count(scene.output.device.layout);
  const double trace_rate = std::min<double>(options.trace_rate, rate);
  OwnEngine engine(scene.output.device, options.execution);
  Player player(scene, engine);
  std::vector<float> block;
  std::int64_t instant = 0;
  while (player.clock() < frames) {
    const Frame begin = player.clock();
    const Frame end = std::min(frames, begin + options.block);
    block.resize((end - begin) * channels);
    const auto render_until = [&](Frame frame) {
      player.render(frame - player.clock(), block.data() + (player.clock() - begin) * channels);
    };
    for (; audience.trace && trace_frame(instant, trace_rate, rate) < end; ++instant) {
      const Frame frame = trace_frame(instant, trace_rate, rate);
      render_until(frame + 1);
      // A new context names its sources 1, 2, 3 and so on, in the scene's order.
      for (const auto& [name, heard] : engine.context().observe()) {
        audience.trace(trace_row(frame, static_cast<int>(name) - 1, heard));
      }
    }
    render_until(end);
    audience.audio(block);
  }
}

}  // namespace earshot::player
