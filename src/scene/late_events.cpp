#include "scene/late_events.h"

#include <fmt/format.h>

namespace earshot::scene {

void warn_of_late_events(const Scene& scene, Frame frames, Diagnostics& diagnostics) {
  const auto warn = [&](const Location& location, std::string_view what, Frame frame) {
    const double rate = scene.output.device.rate;
    diagnostics.warn(
        location,
        fmt::format("{} at {:.6g} s is after the end at {:.6g} s, so it is not heard", what,
                    static_cast<double>(frame) / rate, static_cast<double>(frames) / rate));
  };
  for (const Source& source : scene.sources) {
    if (const std::optional<Frame> start = source.starts.first(); start && *start >= frames)
      warn(source.location, "the start", *start);
  }
  for (const Event& event : scene.events) {
    if (event.frame > frames) warn(event.location, "the event", event.frame);
  }
  const double end = static_cast<double>(frames) / scene.output.device.rate;
  for (const Bus& bus : scene.buses) {
    for (const Duck& duck : bus.ducks) {
      if (frames == 0 || duck.shape.attack < end) continue;
      diagnostics.warn(duck.location,
                       fmt::format("the `attack` of {:.6g} s outlasts the scene, so the duck never "
                                   "reaches its gain; times are in seconds",
                                   duck.shape.attack));
    }
  }
  for (const TrackStart& start : scene.track_starts) {
    if (frames == 0 || start.seconds < end) continue;
    diagnostics.warn(
        start.location,
        fmt::format("all keys lie after the end at {:.6g} s, from {:.6g} s on, so the "
                    R"(track never moves; to begin with them, write "time_origin": "first")",
                    end, start.seconds));
  }
}

}  // namespace earshot::scene
