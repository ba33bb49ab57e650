#include "bench/start_up.h"

#include <fmt/format.h>

#include <array>

#include "files/output_file.h"
#include "scene/names.h"
#include "simd/target.h"

namespace earshot::bench {
namespace {

constexpr std::string_view kStillPosition = "[1, 0.3, -2]";

std::string circling_from(int degrees) {
  return fmt::format(R"({{"orbit": {{"radius": 2, "period": 1, "phase": {}}}}})", degrees);
}

/// A scene of one second, in stereo if `method` is empty, and otherwise in that binaural method.
std::string short_scene(std::string_view method, std::string_view position) {
  const std::string output =
      method.empty() ? "" : fmt::format(R"("layout": "binaural", "binaural": "{}")", method);
  return fmt::format(
      R"({{"output": {{{}}}, "sources": [{{"sound": {{"signal": "sine"}}, "position": {}}}]}})",
      output, position);
}

void time_one_scene(const Bench& bench, const std::string& name, const std::string& scene,
                    double most_ms) {
  files::write_file(bench.path("s.json"), scene);
  for (const std::string target : {"auto", "avx2"}) {
    if (!simd::find_target(target)) continue;
    const auto render = [&] {
      return processor_seconds_of(
          [&] { bench.shell("earshot render s.json -q -o /dev/null --simd " + target); });
    };
    at_most(fmt::format("one source for one second, {}, --simd {}: ms", name, target),
            1000 * bench.medians({render})[0], most_ms);
  }
}

/// A third of the goldens are in stereo, a third in `fitted` and a third in `exact`.
void time_goldens(const Bench& bench) {
  constexpr auto kMethods = std::to_array<std::string_view>({"", "fitted", "exact"});
  std::filesystem::create_directory(bench.path("suite"));
  for (int i = 0; i < 500; ++i) {
    files::write_file(bench.path("suite") / fmt::format("{}.json", i),
                      short_scene(kMethods[i % kMethods.size()], circling_from(i)));
  }
  bench.shell("earshot verify suite --update -q");
  const auto verify = [&] {
    return processor_seconds_of([&] { bench.shell("earshot verify suite -q --threads 1"); });
  };
  at_most("500 one-second goldens, on one thread: s", bench.medians({verify})[0], 5);
  std::filesystem::remove_all(bench.path("suite"));
}

}  // namespace

void short_scenes(const Bench& bench) {
  time_one_scene(bench, "in stereo", short_scene("", circling_from(0)), 15);
  for (const auto& method : scene::kBinauralMethods) {
    time_one_scene(bench, fmt::format("still, in {} binaural", method.name),
                   short_scene(method.name, kStillPosition), 50);
    time_one_scene(bench, fmt::format("circling, in {} binaural", method.name),
                   short_scene(method.name, circling_from(0)), 50);
  }
  time_goldens(bench);
}

// A playback device prepares every direction when a context is made, and `openal-info` makes one.
void memory_of_exact(const Bench& bench) {
  const std::string kilobytes =
      bench.shell("EARSHOT_DEVICE=null EARSHOT_BINAURAL=exact LD_LIBRARY_PATH='" BINARY_DIR
                  "/lib' env time -f %M -o peak openal-info >/dev/null 2>&1; cat peak");
  at_most("a process with all of KEMAR in exact binaural: MB", std::stod(kilobytes) / 1000, 100);
}

}  // namespace earshot::bench
