#include "bench/crowd.h"

#include <fmt/format.h>

#include <array>

namespace earshot::bench {
namespace {

std::string event_of(const Crowd& crowd, int index) {
  const int source = index % crowd.sources;
  const int turn = index / crowd.sources;
  const double share = 1 - 0.01 * (turn % 7);
  const std::array<std::string, 4> actions{fmt::format(R"("set": {{"gain": {:.2f}}})", share),
                                           fmt::format(R"("set": {{"pitch": {:.2f}}})", share),
                                           fmt::format(R"("set": {{"offset": {:.2f}}})", share),
                                           R"("do": "play")"};
  return fmt::format(R"({{"at": {:.5f}, "source": "source{}", {}}},)",
                     (index + 0.5) / (crowd.sources * crowd.events_a_second), source + 1,
                     actions[(source + turn) % 4]);
}

}  // namespace

std::string Crowd::scene() const {
  std::string json = fmt::format(
      R"({{"output": {{"duration": {}, "layout": "{}", "resampler": "{}", "binaural": "{}"}},
      "world": {{"distance_delay": {}}}, {}"defaults": {{{}"looping": true, "gain": {}}}, "sounds": {{)",
      seconds, scene::name_of(layout), text::name_in(scene::kResamplers, resampler),
      text::name_in(scene::kBinauralMethods, binaural), delay,
      has_effects ? R"("effects": {"hall": {"type": "reverb"}}, )" : "",
      has_effects ? fmt::format(R"("filter": {{"gain_hf": {}}}, "sends": [{{"effect": "hall"}}], )",
                                kGainHf)
                  : "",
      gain);
  for (int i = 0; i < buffers(); ++i) {
    json += fmt::format(
        R"("n{0}": {{"signal": "noise", "seed": {0}, "rate": {1}, "duration": 2, "amplitude": 0.1}},)",
        i, kBufferRate);
  }
  json += R"(}, "sources": [)";
  for (int i = 0; i < sources; ++i) {
    const Orbit orbit = orbit_of(i);
    json += fmt::format(
        R"({{"sound": "n{}", "pitch": {}, "position": {{"orbit": {{"center": [{}, 0, {}], "radius": {}, "period": {}, "phase": {}}}}}}},)",
        i % buffers(), pitch_of(i), orbit.x, orbit.z, orbit.radius, orbit.period, orbit.phase);
  }
  json += R"(], "events": [)";
  for (int i = 0; i < sources * events_a_second * seconds; ++i) json += event_of(*this, i);
  return json + "]}";
}

}  // namespace earshot::bench
