#include <algorithm>
#include <cmath>

#include "math/random.h"
#include "output/playhead.h"
#include "support/claims.h"

namespace earshot::test {
namespace {

/// Noise of a quarter of a second from each of six sides, with delays that differ by side and ear.
std::shared_ptr<spatial::HrirSet> long_responses() {
  auto set = std::make_shared<spatial::HrirSet>(spatial::HrirSet{
      kRate, {{0, 0, -1}, {1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}}});
  Random random(1);
  for (int side = 0; side < 6; ++side) {
    for (double delay = 37 * side; auto& ear : set->responses.emplace_back()) {
      ear = {Signal(kRate / 4), delay};
      for (float& sample : ear.samples) sample = static_cast<float>(random.between(-1, 1));
      delay += 501;
    }
  }
  return set;
}

Signal played(preflight::PreparedScene program, Frame from = 0,
              const mixer::Execution& execution = {}) {
  Signal frames((program.frames - from) * 2);
  output::Playhead playhead(std::move(program), execution);
  playhead.skip_to(from);
  playhead.render(frames);
  return frames;
}

TEST_CASE("exact binaural plays long responses whole, with their delays") {
  const auto set = long_responses();
  const auto hrtf = spatial::make_hrtf(spatial::Binaural::exact, set, kRate);
  const auto& [left, right] = set->responses[0];
  const double gain =
      1 / std::sqrt(spatial::energy_of(left.samples) + spatial::energy_of(right.samples));
  for (int side = 0; side < 6; ++side) {
    preflight::PreparedScene program = load(splice(R"({"output": {"duration": 0.3}, "sources": [
        {"sound": {"signal": "impulse"}, "start": {"frame": 10}, "position": $}]})",
                                                   json(set->directions[side])));
    program.scene.output.device.layout = spatial::Layout::binaural;
    program.scene.output.device.hrtf = hrtf;
    const Signal heard = played(program);
    CHECK(null_db(heard, 0, std::ssize(heard), [&](double index) {
            const auto& [samples, delay] = set->responses[side][static_cast<int>(index) % 2];
            const auto frame = static_cast<int>(std::floor(index / 2) - 10 - delay);
            return frame >= 0 && frame < std::ssize(samples) ? gain * samples[frame] : 0;
          }) < -120);
  }
}

TEST_CASE("each binaural method plays live, and from the middle, as it renders") {
  for (const auto& method : scene::kBinauralMethods) {
    CAPTURE(method.name);
    // The gain is 0 for longer than any filter rings, and the source moves on meanwhile.
    const auto scene_with = [&](const char* more) {
      return load(splice(
          R"({"output": {"layout": "binaural", "binaural": "$", "duration": 0.6}, "sources": [
          {"sound": {"signal": "noise"}, "position": {"azimuth": {"keys": [[0, 0], [1, 170]]}, "elevation": 13},
           "gain": {"keys": [[0.2, 1], [0.21, 0], [0.4, 0], [0.41, 1]]}$}]})",
          method.name, more));
    };
    const Signal whole = played(scene_with(""));
    const Signal rest = played(scene_with(""), 21001, {.real_time = true});
    CHECK(std::equal(rest.begin(), rest.end(), whole.end() - std::ssize(rest)));
    CHECK(rms(whole, 0, std::ssize(whole)) > 0.1);
    // A source with a filter is never skipped, and this one changes no sample.
    CHECK((whole == played(scene_with(R"(, "cone_outer_gain_hf": 0.5)"))));
  }
}

}  // namespace
}  // namespace earshot::test
