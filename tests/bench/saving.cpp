#include "bench/saving.h"

#include <cstdlib>
#include <ctime>

#include "bench/openal_loop.h"

namespace earshot::bench {
namespace {

constexpr int kGameFrame = 800;

double time_game(const foreign::OpenAlLibrary& library, double seconds) {
  return OpenAlLoop({.sources = 64, .is_game = true}, library, kGameFrame)
      .play(seconds, seconds_of);
}

}  // namespace

void play_an_hour() { time_game(foreign::OpenAlLibrary(kOurLibrary), 3600); }

void saving(const Bench& bench) {
  const foreign::OpenAlLibrary ours(kOurLibrary);
  const auto saved = [&] {
    setenv("EARSHOT_SAVE", bench.path("take.json").c_str(), 1);
    const double seconds = time_game(ours, 120);
    unsetenv("EARSHOT_SAVE");
    bench.shell("rm -r take.*");
    return seconds;
  };
  const auto plain = [&] { return time_game(ours, 120); };
  const auto processor_time = [](const auto& work) {
    return [work] {
      const std::clock_t start = std::clock();
      work();
      return static_cast<double>(std::clock() - start);
    };
  };
  const auto times =
      take_turns({saved, plain, processor_time(saved), processor_time(plain)}, bench.runs);
  at_most("saving, the game's own thread: times the cost", median_ratio(times[0], times[1]), 1.1);
  state("saving, all threads: times the processor time", median_ratio(times[2], times[3]));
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
