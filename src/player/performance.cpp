#include "player/performance.h"

#include <algorithm>
#include <vector>

#include "player/foreign_engine.h"

namespace earshot::player {

std::unique_ptr<Engine> make_engine(const scene::Scene& scene, const PerformanceOptions& options) {
  if (options.openal) return std::make_unique<ForeignEngine>(*options.openal, scene);
  return std::make_unique<OwnEngine>(scene, options.execution, options.parts);
}

std::vector<std::string> perform(const scene::Scene& scene, Frame frames,
                                 const PerformanceOptions& options, const Receivers& receivers) {
  const int rate = scene.output.device.rate;
  const int channels = scene.output.device.channels();
  const double trace_rate = std::min<double>(options.trace_rate, rate);
  const std::unique_ptr<Engine> engine = make_engine(scene, options);
  Player player(scene, *engine);
  std::vector<float> block;
  std::int64_t instant = 0;
  while (player.clock() < frames) {
    const Frame begin = player.clock();
    const Frame end = std::min(frames, begin + options.block);
    block.resize((end - begin) * channels);
    const auto render_until = [&](Frame frame) {
      player.render(frame - player.clock(), block.data() + (player.clock() - begin) * channels);
    };
    for (; receivers.trace && trace_frame(instant, trace_rate, rate) < end; ++instant) {
      const Frame frame = trace_frame(instant, trace_rate, rate);
      render_until(frame + 1);
      for (const TraceRow& row : player.observe()) receivers.trace(row);
    }
    render_until(end);
    receivers.audio(block);
  }
  return engine->shortcomings();
}

}  // namespace earshot::player
