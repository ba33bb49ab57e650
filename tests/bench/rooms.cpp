#include "bench/rooms.h"

#include <fmt/format.h>

#include "bench/crowd.h"
#include "files/output_file.h"

namespace earshot::bench {
namespace {

/// Four talkers who stand still in a room, for a minute at 16 kHz. `room` has more of its keys.
std::string still_scene(std::string_view method, std::string_view layout, std::string_view room) {
  std::string json = fmt::format(
      R"({{"output": {{"layout": "{}", "rate": 16000, "duration": 60, "still_sources": "{}"}},
      "room": {{"min": [0, 0, 0], "max": [6, 3, 5], "absorption": 0.25, {}}},
      "listener": {{"position": [3, 1.4, 3]}}, "sources": [)",
      layout, method, room);
  for (int i = 0; i < 4; ++i) {
    json += fmt::format(
        R"({{"sound": {{"signal": "noise", "seed": {}, "rate": 16000, "duration": 10, "amplitude": 0.1}},
        "looping": true, "position": [{}, 1.5, 1.2]}},)",
        i, 1 + i);
  }
  return json + "]}";
}

/// 100 sources in a room of version 2, each of which plays once, for `seconds`.
std::string one_shots(std::string_view method, double seconds) {
  std::string json = fmt::format(
      R"({{"version": 2, "output": {{"still_sources": "{}"}}, "listener": {{"position": [3, 1.4, 3]}},
      "room": {{"min": [0, 0, 0], "max": [6, 3, 5], "absorption": 0.25}},
      "defaults": {{"sound": {{"signal": "noise", "duration": {}, "amplitude": 0.01}}}}, "sources": [)",
      method, seconds);
  for (int i = 0; i < 100; ++i)
    json += fmt::format(R"({{"start": {}, "position": [{}, 1.5, 1.2]}},)", 0.1 * i, 0.5 + 0.05 * i);
  return json + "]}";
}

void still_sources(const Bench& bench) {
  for (const char* room : {R"("tail": "traced")", R"("tail": false, "order": 1)"}) {
    for (const char* layout : {"mono", "ambix3"}) {
      at_least(fmt::format("still sources in {} with {}: times faster convolved", layout, room),
               bench.time_ratio(still_scene("paths", layout, room),
                                still_scene("convolved", layout, room)),
               0.9);
    }
  }
  for (const double seconds : {0.02, 0.25, 1.0}) {
    at_least(fmt::format("one-shots of {} s with traced tails: times faster convolved", seconds),
             bench.time_ratio(one_shots("paths", seconds), one_shots("convolved", seconds)), 0.9);
  }
  const std::string traced = still_scene("convolved", "stereo", R"("tail": "traced")");
  at_most("convolved sources' memory for an hour over that for a minute",
          bench.render(traced, "--duration 3600").megabytes / bench.render(traced, "").megabytes,
          1.05);
}

/// The costs are differences from a scene with no tail. Order 0 keeps the images' cost out of both.
void traced_tails(const Bench& bench) {
  constexpr int kSources = 16;
  constexpr double kSeconds = 10;
  for (const char* layout : {"mono", "binaural", "ambix3"}) {
    const std::string with = walking_scene(kSources, layout, kSeconds, R"("order": 0)");
    const std::string without =
        walking_scene(kSources, layout, kSeconds, R"("order": 0, "tail": false)");
    const std::vector<double> seconds =
        bench.medians({[&] { return bench.render(with).seconds; },
                       [&] { return bench.render(without).seconds; }});
    state(fmt::format("a walking source's traced tail in {}: % of a core", layout),
          100 * (seconds[0] - seconds[1]) / (kSources * kSeconds));
    state(fmt::format("a walking source's traced tail in {}: MB", layout),
          (bench.render(with).megabytes - bench.render(without).megabytes) / kSources);
  }
}

}  // namespace

std::string walking_scene(int sources, std::string_view layout, double seconds,
                          std::string_view room) {
  std::string json = fmt::format(
      R"({{"version": 2, "output": {{"layout": "{}", "duration": {}}}, "listener": {{"position": [4.5, 1.5, 2]}},
      "room": {{"min": [0, 0, 0], "max": [6, 3, 4], "rt60": 0.5, {}}}, "sources": [)",
      layout, seconds, room);
  for (int i = 0; i < sources; ++i) {
    json += fmt::format(
        R"({{"sound": {{"signal": "noise", "seed": {}, "duration": 2, "amplitude": 0.05}}, "looping": true,
        "position": {{"orbit": {{"center": [2, {}, 2], "radius": 1.5, "period": {}}}}}}},)",
        i, 1 + 0.1 * i, 6 + 0.2 * i);
  }
  return json + "]}";
}

std::string room_scene(int sources, std::string_view layout, double seconds, int seed) {
  std::string json = fmt::format(
      R"({{"output": {{"layout": "{}", "duration": {}}}, "listener": {{"position": [4, 1.5, 2]}},
      "room": {{"min": [0, 0, 0], "max": [{}, 3, {}], "seed": {}, "scattering": 0.3,
        "absorption": {{"default": "plasterboard", "floor": "carpet", "left": "glass"}}}}, "sources": [)",
      layout, seconds, 6 + seed % 40 * 0.1, 4 + seed % 41 * 0.1, seed);
  for (int i = 0; i < sources; ++i) {
    json += fmt::format(
        R"({{"sound": {{"signal": "noise", "seed": {}, "rate": 44100, "duration": 2, "amplitude": 0.1}}, "looping": true,
        "reference_distance": 0.5, "position": {{"orbit": {{"center": [2, {}, 2], "radius": 1.5, "period": {}}}}}}},)",
        i, 1 + 0.1 * i, 7 + i);
  }
  return json + "]}";
}

void rooms(const Bench& bench) {
  still_sources(bench);
  traced_tails(bench);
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
