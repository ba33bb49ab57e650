#include "bench/rooms.h"

#include <fmt/format.h>

#include "bench/crowd.h"
#include "files/output_file.h"

namespace earshot::bench {

std::string room_scene(int sources, std::string_view layout, double seconds, int seed) {
  std::string json = fmt::format(
      R"({{"output": {{"layout": "{}", "duration": {}}}, "listener": {{"position": [4, 1.5, 2]}},
      "room": {{"min": [0, 0, 0], "max": [{}, 3, {}], "seed": {}, "scattering": 0.3,
        "absorption": {{"default": "plasterboard", "floor": "carpet", "left": "glass"}}}}, "sources": [)",
      layout, seconds, 6 + seed % 40 * 0.1, 4 + seed % 41 * 0.1, seed);
  for (int i = 0; i < sources; ++i) {
    json += fmt::format(
        R"({{"sound": {{"signal": "noise", "seed": {}, "rate": 44100, "duration": 2, "amplitude": 0.1}}, "looping": true,
        "position": {{"orbit": {{"center": [2, {}, 2], "radius": 1.5, "period": {}}}}}}},)",
        i, 1 + 0.1 * i, 7 + i);
  }
  return json + "]}";
}

void rooms(const Bench& bench) {
  const std::string one = room_scene(1, "ambix1", 10);
  at_most("one source in a room against 63 with delay: times the cost",
          bench.time_ratio(
              one, Crowd{.sources = 63, .layout = spatial::Layout::ambix1, .delay = true}.scene()),
          3);
  at_most(
      "a room's memory for ten minutes over that for one",
      bench.render(one, "--duration 600").megabytes / bench.render(one, "--duration 60").megabytes,
      1.05);
  files::make_folder(bench.path("clips"));
  for (int seed = 0; seed < 1000; ++seed)
    files::write_file(bench.path("clips") / fmt::format("{}.json", seed),
                      room_scene(1, "ambix1", 10, seed));
  state("1,000 ten-second clips in different rooms, on all cores: s", seconds_of([&] {
          bench.shell(
              "earshot render clips --out-dir rendered --format s16 --quiet && rm -r rendered");
        }));
}

}  // namespace earshot::bench
