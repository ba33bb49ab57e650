#include "bench/peer.h"

#include <fmt/format.h>

#include <algorithm>

#include "bench/openal_loop.h"
#include "bench/scene_loop.h"

namespace earshot::bench {
namespace {

using sound::Interpolation;
using spatial::Binaural;
using spatial::Layout;

constexpr std::array kPeriods{64, 1024};

void compare(const std::string& name, const Crowd& crowd, const Times& ours, const Times& peers,
             int period, double target) {
  const std::string what =
      fmt::format("{} at {}, {:.2f} ns against {:.2f} (at their fastest {:.2f}): times faster",
                  name, period, crowd.nanoseconds(median(ours)), crowd.nanoseconds(median(peers)),
                  std::ranges::min(peers) / std::ranges::min(ours));
  const double ratio = median_ratio(peers, ours);
  target > 0 ? at_least(what, ratio, target) : state(what, ratio);
}

struct Case {
  std::string name;
  Crowd crowd;
  std::array<double, 2> targets;  ///< for each of kPeriods; 0 for none
};

}  // namespace

void against_peer(const Bench& bench) {
  const foreign::OpenAlLibrary peer(bench.peer);
  for (const auto& [name, crowd, targets] : std::vector<Case>{
           {"crowd, cubic", {.resampler = Interpolation::cubic}, {13, 4.9}},
           {"crowd", {}, {8, 4}},
           {"game", {.is_game = true}, {5, 2.5}},
           {"game with effects", {.is_game = true, .has_effects = true}, {4, 2.5}},
           {"fitted", {.layout = Layout::binaural}, {4, 2}},
           {"ambisonic", {.layout = Layout::binaural, .binaural = Binaural::ambisonic}, {8, 4}},
           {"exact", {.layout = Layout::binaural, .binaural = Binaural::exact}, {1.5, 0}}}) {
    SceneLoop ours(crowd);
    OpenAlLoop often(crowd, peer, kPeriods[0]);
    OpenAlLoop seldom(crowd, peer, kPeriods[1]);
    const auto times =
        bench.play_in_turn({[&] { return ours.play_a_second(); }, [&] { return often.play(1); },
                            [&] { return seldom.play(1); }});
    for (const int i : {0, 1})
      compare(name, crowd, times[0], times[1 + i], kPeriods[i], targets[i]);
    const std::string scene = crowd.scene();
    const auto commands =
        bench.medians({[&] { return bench.render(scene, "--threads 1 --duration 0.001").seconds; },
                       [&] { return bench.render(scene).seconds; }});
    state(name + ", start-up: ms", 1000 * commands[0]);
    state(name + ", the whole command for 10 s: ms", 1000 * commands[1]);
  }
}

void through_c_api(const Bench& bench) {
  const foreign::OpenAlLibrary peer(bench.peer);
  const foreign::OpenAlLibrary our_library(kOurLibrary);
  const Crowd game{.is_game = true};
  for (const int period : kPeriods) {
    OpenAlLoop ours(game, our_library, period);
    OpenAlLoop theirs(game, peer, period);
    OpenAlLoop linear({.resampler = Interpolation::linear, .is_game = true}, peer, period);
    const auto times =
        bench.play_in_turn({[&] { return ours.play(1); }, [&] { return theirs.play(1); },
                            [&] { return linear.play(1); }});
    compare("C API, game", game, times[0], times[1], period, period == kPeriods[0] ? 3 : 2.5);
    state("the peer with its linear resampler: ns", game.nanoseconds(median(times[2])));
  }
}

}  // namespace earshot::bench
