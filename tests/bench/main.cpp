// Usage: bench [--openal LIBRARY] [--runs N] [PART...]. See docs/performance.md.

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "bench/busy_game.h"
#include "bench/crowd.h"
#include "bench/long_lists.h"
#include "bench/measure.h"
#include "bench/other_build.h"
#include "bench/peer.h"
#include "bench/playback.h"
#include "bench/python.h"
#include "bench/rooms.h"
#include "bench/saving.h"
#include "bench/scene_loop.h"
#include "bench/start_up.h"
#include "bench/whole_jobs.h"
#include "files/output_file.h"

namespace earshot::bench {
namespace {

using sound::Interpolation;
using spatial::Layout;

void beside_mixing_thread(const Bench& bench) {
  const foreign::OpenAlLibrary peer(bench.peer);
  const foreign::OpenAlLibrary ours(kOurLibrary);
  const auto times = bench.medians(
      {[&] { return slow_frame_seconds(ours); }, [&] { return slow_frame_seconds(peer); }});
  at_most(fmt::format("a slow game frame, {:.2f} ms against {:.2f} ms: times the cost",
                      1000 * times[0], 1000 * times[1]),
          times[0] / times[1], 2);
  for (const bool lost : {false, true}) {
    at_most(fmt::format("a million one-shots on a {} device: MB more", lost ? "lost" : "paused"),
            idle_growth_megabytes(ours, lost, bench.path("device.wav")), 1);
  }
}

void threads(const Bench& bench) {
  for (const auto& [name, scene] :
       {std::pair{"crowd", Crowd{.seconds = 60}.scene()},
        {"game with effects", Crowd{.seconds = 60, .is_game = true, .has_effects = true}.scene()},
        {"eight in a room", room_scene(8, "binaural", 60)},
        {"one in a room at order 10", walking_scene(1, "stereo", 10, R"("order": 10)")}}) {
    // Two cores of a shared machine seldom do twice the work of one, whatever the program.
    const std::string& json = scene;
    const auto times = take_turns({[&] { return bench.render(json).seconds; },
                                   [&] { return bench.render(json, "--threads 2").seconds; },
                                   [&] { return bench.render_twice_at_once(json); }},
                                  bench.runs);
    at_least(fmt::format("{}, two threads, where two processes get {:.2f}: times faster", name,
                         2 * median_ratio(times[0], times[2])),
             median_ratio(times[0], times[1]), 1.85);
  }
}

void options(const Bench& bench) {
  const std::string crowd = Crowd{}.scene();
  at_most("a trace: times the cost", bench.time_ratio(crowd, crowd, "--trace /dev/null"), 1.3);
  state("at gain 0: times the cost", bench.time_ratio(Crowd{.gain = 0}.scene(), crowd));
  for (const Interpolation resampler : {Interpolation::cubic, Interpolation::sinc}) {
    const std::string scene = Crowd{.seconds = 20, .resampler = resampler}.scene();
    const std::string name(text::name_in(scene::kResamplers, resampler));
    at_most(name + ", distance delay: times the cost",
            bench.time_ratio(Crowd{.seconds = 20, .resampler = resampler, .delay = true}.scene(),
                             scene),
            1.3);
    at_most(name + ", ten events a second on each source: times the cost",
            bench.time_ratio(
                Crowd{.seconds = 20, .resampler = resampler, .events_a_second = 10}.scene(), scene),
            1.3);
    const double seconds = bench.seconds_played();
    SceneLoop busy({.seconds = seconds, .resampler = resampler, .events_a_second = 10});
    SceneLoop plain({.seconds = seconds, .resampler = resampler});
    const auto times = bench.play_in_turn(
        {[&] { return busy.play_a_second(); }, [&] { return plain.play_a_second(); }});
    state("the same, once the scene is read", median_ratio(times[0], times[1]));
  }
}

void scaling(const Bench& bench) {
  const std::string crowd = Crowd{}.scene();
  at_most("2,560 sources: times the cost", bench.time_ratio(Crowd{.sources = 2560}.scene(), crowd),
          12);
  at_most("100,000 sources against 10,000: times the cost",
          bench.time_ratio(Crowd{.sources = 100000, .seconds = 0.5}.scene(),
                           Crowd{.sources = 10000, .seconds = 0.5}.scene()),
          12);
  at_most("ten times the duration: times the cost",
          bench.time_ratio(Crowd{.seconds = 100}.scene(), crowd), 12);
  at_most("500,000 keys against 50,000: times the cost",
          bench.time_ratio(scene_of_keys(500000), scene_of_keys(50000)), 12);
  at_most("200,000 events against 20,000: times the cost",
          bench.time_ratio(scene_of_events(200000), scene_of_events(20000)), 12);
  at_most("100,000 seeks and queued sounds against 10,000: times the cost",
          bench.time_ratio(scene_of_seeks(100000), scene_of_seeks(10000)), 12);
  at_most("50,000 one-shots against 5,000: times the cost",
          bench.time_ratio(scene_of_one_shots(50000), scene_of_one_shots(5000)), 12);

  at_most("the same 50,000 and 90 s of silence: times the cost",
          bench.time_ratio(scene_of_one_shots(50000), scene_of_one_shots(50000), "--duration 100"),
          1.2);
  state("the same 50,000: MB", bench.render(scene_of_one_shots(50000)).megabytes);
}

void footprint(const Bench& bench) {
  const std::string few = Crowd{.sources = 4}.scene();
  at_most(
      "memory for an hour over that for a minute",
      bench.render(few, "--duration 3600").megabytes / bench.render(few, "--duration 60").megabytes,
      1.05);
  const std::string steps = R"({"sounds": {"a": {"signal": "noise", "duration": 0.3, "rate": 44100},
      "b": {"signal": "sine", "duration": 0.2}, "c": {"signal": "noise", "duration": 0.1}},
      "sources": [{"name": "steps", "sound": {"one_of": ["a", "b", "c"]}, "overlap": true,
      "vary": {"pitch": [0.9, 1.1], "gain": ["-3 dB", "0 dB"]}, "start": {"every": 0.036, "jitter": 0.01},
      "position": {"orbit": {"radius": 20, "period": 9}}, "distance_delay": true}]})";
  at_most("memory for 100,000 varied, overlapping plays in an hour over that for six minutes",
          bench.render(steps, "--duration 3600").megabytes /
              bench.render(steps, "--duration 360").megabytes,
          1.05);
  at_most("the crowd: MB", bench.render(Crowd{}.scene(), "").megabytes, 100);
  at_most("the binaural crowd: MB",
          bench.render(Crowd{.layout = Layout::binaural}.scene(), "").megabytes, 100);
  bench.shell(
      "sox -n -r 48000 -c 2 -b 16 minute.wav synth 60 sine 440 vol 0.5 && sox minute.wav long.wav "
      "repeat 119");
  at_most("a two-hour stereo sound file: MB",
          bench.render(R"({"sources": [{"sound": {"file": "long.wav"}}]})").megabytes, 200);
  memory_of_exact(bench);
  short_scenes(bench);
}

void play_live(const Bench& bench, const std::string& name, const std::string& scene,
               double most_load) {
  files::write_file(bench.path("s.json"), scene);
  const std::string line =
      bench.shell(R"(export HOME=$PWD XDG_RUNTIME_DIR=$PWD PULSE_SERVER=unix:$PWD/pulse/native
      pulseaudio -n --daemonize=no --exit-idle-time=-1 -L module-native-protocol-unix \
        -L "module-null-sink sink_name=test format=float32le rate=48000 channels=2 norewinds=1" 2>/dev/null &
      sleep 2; earshot play s.json --block 256 --json --quiet; status=$?; kill $!; wait; exit $status)");
  const auto field = [&](const std::string& key) {
    return std::stod(line.substr(line.find(key) + key.size() + 2));
  };
  at_most(name + " live for 60 s: underruns", field("underruns"), 0);
  at_most(name + " live for 60 s: 99th-percentile load in %", field("load_p99"), most_load);
}

void live(const Bench& bench) {
  play_live(bench, "the crowd", Crowd{.seconds = 60}.scene(), 25);
  play_live(bench, "eight in a room, in binaural,", room_scene(8, "binaural", 60), 100);
  play_live(bench, "four walking, with traced tails, in binaural,",
            walking_scene(4, "binaural", 60), 100);
}

constexpr auto kParts = std::to_array<text::Named<void (*)(const Bench&)>>({
    {"whole", whole_jobs},
    {"peer", against_peer},
    {"api", through_c_api},
    {"calls", beside_mixing_thread},
    {"options", options},
    {"threads", threads},
    {"rooms", rooms},
    {"pyroomacoustics", against_pyroomacoustics},
    {"python", python_package},
    {"saving", saving},
    {"takes", reading_takes},
    {"scaling", scaling},
    {"footprint", footprint},
    {"live", live},
});

void run(const std::vector<std::string>& arguments) {
  setenv("ALSOFT_DRIVERS", "null", 1);  // the peer reads it once, at its first call
  Bench bench;
  std::vector<std::string> wanted;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (arguments[i] == "--openal") {
      bench.peer = arguments.at(++i);
    } else if (arguments[i] == "--runs") {
      bench.runs = std::max(1, std::stoi(arguments.at(++i)));
    } else if (arguments[i] == "--against") {
      return against_other_build(bench, arguments.at(i + 1));
    } else if (arguments[i] == "--hour") {
      return play_an_hour();
    } else if (arguments[i] == "--busy-game") {
      return play_busy_game(std::stod(arguments.at(i + 1)));
    } else if (arguments[i] == "--game") {
      return play_game(arguments.at(i + 1), std::stoi(arguments.at(i + 2)),
                       std::stod(arguments.at(i + 3)));
    } else if (arguments[i] == "--scene") {
      return fmt::print("{}\n", Crowd{.is_game = true}.scene());
    } else if (text::find_named(kParts, wanted.emplace_back(arguments[i])) == nullptr) {
      throw InputError("unknown part: " + text::suggest(arguments[i], text::names_in(kParts)));
    }
  }
  for (const auto& [name, part] : kParts) {
    if (wanted.empty() || std::ranges::count(wanted, name) > 0) part(bench);
  }
}

}  // namespace
}  // namespace earshot::bench

int main(int argc, char** argv) try {
  earshot::bench::run({argv + 1, argv + argc});
} catch (const std::exception& error) {
  std::fprintf(stderr, "bench: %s\n", error.what());
  return 2;
}
