#include "bench/saving.h"

#include <cstdlib>
#include <ctime>

#include "bench/crowd.h"

namespace earshot::bench {
namespace {

constexpr int kGameFrame = 800;
constexpr const char* kOurLibrary = BINARY_DIR "/lib/libopenal.so.1";

}  // namespace

void play_an_hour() {
  static_cast<void>(Crowd{.sources = 64, .seconds = 3600, .is_game = true}.time_loop(
      player::OpenAlLibrary(kOurLibrary), kGameFrame));
}

void saving(const Bench& bench) {
  const player::OpenAlLibrary ours(kOurLibrary);
  const Crowd game{.sources = 64, .seconds = 120, .is_game = true};
  const auto saved = [&] {
    setenv("EARSHOT_SAVE", bench.path("take.json").c_str(), 1);
    const double seconds = game.time_loop(ours, kGameFrame);
    unsetenv("EARSHOT_SAVE");
    bench.shell("rm -r take.*");
    return seconds;
  };
  const auto plain = [&] { return game.time_loop(ours, kGameFrame); };
  const auto processor_time = [](const auto& work) {
    return [work] {
      const std::clock_t start = std::clock();
      work();
      return static_cast<double>(std::clock() - start);
    };
  };
  const auto times = bench.medians({saved, plain, processor_time(saved), processor_time(plain)});
  at_most("saving, the game's own thread: times the cost", times[0] / times[1], 1.1);
  state("saving, all threads: times the processor time", times[2] / times[3]);
  const auto megabytes = [&](const std::string& command) {
    return std::stod(bench.shell("env time -f %M -o /dev/stdout " + command)) / 1000;
  };
  at_most("saving an hour of 64 sources: MB",
          megabytes("env EARSHOT_SAVE=take.json '" BINARY_DIR "/tests/bench' --hour"), 300);
  at_most("rendering that take: MB", megabytes("earshot render take.json -q -o /dev/null"), 300);
  state("its calls: MB",
        static_cast<double>(std::filesystem::file_size(bench.path("take.calls.jsonl"))) / 1e6);
}

}  // namespace earshot::bench
