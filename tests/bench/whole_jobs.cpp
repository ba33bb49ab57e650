#include "bench/whole_jobs.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "bench/openal_loop.h"
#include "files/output_file.h"
#include "simd/target.h"

namespace earshot::bench {
namespace {

/// One of our commands, and the peer's command that does the same job.
struct Match {
  std::string name;
  std::string ours;
  std::string peers;
  double target;  ///< how many times faster ours should be
};

/// The fastest instruction set, and AVX2 if the CPU has it and it is another.
std::vector<std::string> instruction_sets() {
  std::vector<std::string> names{simd::name_of(simd::default_target())};
  if (names.front() != "avx2" && simd::find_target("avx2")) names.emplace_back("avx2");
  return names;
}

constexpr const char* kThisProgram = "'" BINARY_DIR "/tests/bench'";

std::string game_command(const std::string& library, int period, int seconds) {
  return fmt::format("{} --game '{}' {} {}", kThisProgram, library, period, seconds);
}

std::vector<Match> matches_against(const std::string& peer) {
  struct Row {
    bool is_program;  ///< whether our side is the test program, and not `earshot render`
    int seconds;
    std::map<int, double> targets;  ///< by the frames from one update of the sources to the next
  };
  std::vector<Match> matches;
  for (const Row& row :
       {Row{false, 6, {{64, 4}, {1024, 2.5}}}, Row{false, 30, {{64, 5}, {1024, 2.7}}},
        Row{true, 30, {{64, 2.5}, {1024, 2.7}}}}) {
    for (const std::string& set : instruction_sets()) {
      const std::string render =
          fmt::format("earshot render s.json -q -o /dev/null --threads 1 --duration {} --simd {}",
                      row.seconds, set);
      for (const auto& [period, target] : row.targets) {
        const std::string program =
            fmt::format("EARSHOT_SIMD={} {}", set, game_command(kOurLibrary, period, row.seconds));
        matches.push_back(
            {fmt::format("{}, {} s, {}, at {}", row.is_program ? "one program" : "earshot render",
                         row.seconds, set, period),
             row.is_program ? program : render, game_command(peer, period, row.seconds), target});
      }
    }
  }
  return matches;
}

}  // namespace

void play_game(const std::string& library, int period, double seconds) {
  const foreign::OpenAlLibrary loaded(library);
  OpenAlLoop({.is_game = true}, loaded, period).play(seconds);
}

void whole_jobs(const Bench& bench) {
  files::write_file(bench.path("s.json"), Crowd{.is_game = true}.scene());
  const auto time_of = [&](const std::string& command) {
    return processor_seconds_of([&] { bench.shell(command); });
  };
  // This program loads libraries that a game would not, so the time for that is left out.
  const double own_start =
      bench.medians({[&] { return time_of(fmt::format("{} --scene", kThisProgram)); }})[0];
  const std::vector<Match> matches = matches_against(bench.peer);
  // In each turn, a command runs once, however many matches it is in.
  std::map<std::string, Times> times;
  for (int turn = 0; turn < bench.runs; ++turn) {
    for (const Match& match : matches) {
      for (const std::string& command : {match.ours, match.peers}) {
        if (std::ssize(times[command]) > turn) continue;
        const bool is_program = command.find(kThisProgram) != std::string::npos;
        times[command].push_back(time_of(command) - (is_program ? own_start : 0));
      }
    }
  }
  for (const auto& [name, ours, peers, target] : matches) {
    Times ratios(bench.runs);
    std::ranges::transform(times[peers], times[ours], ratios.begin(), std::divides());
    at_least(fmt::format("{}, {:.2f} s against {:.2f} ({:.2f} to {:.2f}): times faster", name,
                         median(times[ours]), median(times[peers]), std::ranges::min(ratios),
                         std::ranges::max(ratios)),
             median(ratios), target);
  }
}

}  // namespace earshot::bench
