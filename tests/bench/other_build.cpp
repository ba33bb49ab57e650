#include "bench/other_build.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "bench/crowd.h"
#include "bench/long_lists.h"
#include "bench/rooms.h"
#include "files/output_file.h"

namespace earshot::bench {
namespace {

struct Job {
  std::string name;
  std::string scene;    ///< written to s.json
  std::string command;  ///< `$B` is the build's folder
};

std::vector<Job> jobs() {
  using spatial::Binaural;
  const std::string render = "\"$B/earshot\" render s.json -q -o /dev/null --threads 1";
  const std::string game = "'" BINARY_DIR "/tests/bench' --game \"$B/lib/libopenal.so.1\" ";
  const auto binaural = [](Binaural method) {
    return Crowd{.seconds = 3, .layout = spatial::Layout::binaural, .binaural = method}.scene();
  };
  return {
      {"the crowd", Crowd{}.scene(), render},
      {"the crowd, cubic", Crowd{.resampler = sound::Interpolation::cubic}.scene(), render},
      {"the crowd with delay", Crowd{.delay = true}.scene(), render},
      {"the crowd with events", Crowd{.events_a_second = 10}.scene(), render},
      {"the crowd with a trace", Crowd{}.scene(), render + " --trace /dev/null"},
      {"the crowd, fitted binaural", binaural(Binaural::fitted), render},
      {"the crowd, ambisonic binaural", binaural(Binaural::ambisonic), render},
      {"the crowd, exact binaural", binaural(Binaural::exact), render},
      {"the game", Crowd{.seconds = 6, .is_game = true}.scene(), render},
      {"the game with effects", Crowd{.seconds = 3, .is_game = true, .has_effects = true}.scene(),
       render},
      {"one source in a room", room_scene(1, "ambix1", 10), render},
      {"20,000 sources", Crowd{.sources = 20000, .seconds = 0.1}.scene(), render},
      {"50,000 one-shots", scene_of_one_shots(50000), render},
      {"20,000 unnamed sounds", scene_of_unnamed_sounds(20000), render},
      {"20,000 named sounds", scene_of_named_sounds(20000), render},
      {"500,000 keys", scene_of_keys(500000), render},
      {"200,000 events", scene_of_events(200000), render},
      {"100,000 seeks", scene_of_seeks(100000), render},
      {"one source for one second", Crowd{.sources = 1, .seconds = 1}.scene(), render},
      {"the test program at 64", "", game + "64 3"},
      {"the test program at 1024", "", game + "1024 6"},
      {"the same, saved", "", "env EARSHOT_SAVE=take.json " + game + "1024 3 && rm -r take.*"},
  };
}

}  // namespace

void against_other_build(const Bench& bench, const std::string& folder) {
  const std::array<std::string, 2> builds{BINARY_DIR, std::filesystem::absolute(folder)};
  for (const Job& job : jobs()) {
    files::write_file(bench.path("s.json"), job.scene);
    std::array<double, 2> megabytes{};
    Contenders contenders;
    for (const int build : {0, 1}) {
      contenders.emplace_back([&, build] {
        return processor_seconds_of([&] {
          const std::string kilobytes = bench.shell(
              fmt::format("B='{}'; env time -f %M -o /dev/stdout {}", builds[build], job.command));
          megabytes[build] = std::stod(kilobytes) / 1000;
        });
      });
    }
    const std::vector<Times> times = take_turns(contenders, bench.runs);
    at_most(fmt::format("{}, {:.0f} MB against {:.0f} (at their fastest {:.2f}): times the cost",
                        job.name, megabytes[0], megabytes[1],
                        std::ranges::min(times[0]) / std::ranges::min(times[1])),
            median_ratio(times[0], times[1]), 1.03);
  }
}

}  // namespace earshot::bench
