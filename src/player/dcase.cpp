#include "player/dcase.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "player/own_engine.h"
#include "player/player.h"
#include "text/errors.h"

namespace earshot::player {

void write_dcase(const Program& program, const std::function<void(std::string_view)>& write) {
  constexpr double kFramesASecond = 10;
  const scene::Scene& scene = program.scene;
  if (std::ranges::none_of(scene.sources,
                           [](const auto& source) { return source.event_class.has_value(); }))
    throw InputError(
        R"(DCASE labels need a class; give each source that counts "labels": {"class": 0})");
  const double centimeters = 100 * scene.world.initial(al::Attribute::meters_per_unit);
  OwnEngine engine(scene, {}, {.early = false, .late = false});
  Player player(scene, engine);
  for (std::int64_t index = 0;; ++index) {
    const Frame middle = trace_frame(2 * index + 1, 2 * kFramesASecond, program.rate());
    if (middle >= program.frames) return;
    player.render(middle + 1 - player.clock(), nullptr);
    std::string lines;
    for (const TraceRow& row : player.observe()) {
      const std::optional<int>& event_class = scene.sources[row.source].event_class;
      if (!event_class || row.at("gain") == 0) continue;
      // Adding 0 turns -0 into 0.
      const auto whole = [](double value) { return std::round(value) + 0.0; };
      lines += fmt::format("{},{},{},{:.0f},{:.0f},{:.0f}\n", index, *event_class, row.source,
                           whole(row.at("azimuth")), whole(row.at("elevation")),
                           whole(row.at("distance") * centimeters));
    }
    write(lines);
  }
}

}  // namespace earshot::player
