// Scenes that must sound alike: a mix and its stems, and delayed sound and instant sound.

#include <cmath>

#include "math/random.h"
#include "physics/closed_form.h"

#include "support/random_scene.h"

#include "support/stems.h"

namespace earshot::test {
namespace {

TEST_CASE("the stems of random scenes sum to their mix") {
  for (int seed = 0; seed < 60; ++seed)
    CHECK_MESSAGE(stems_error(load(random_scene(seed, 3))) < 1e-5, "seed ", seed);
}

TEST_CASE("a change of the world's model is heard at once, beside a source with its own") {
  const Signal out = render_mono(
      R"("world": {"distance_delay": true, "speed_of_sound": 100},
      "sources": [{"sound": {"signal": "constant"}, "position": [10, 0, 0]},
                  {"sound": {"signal": "constant"}, "gain": 0, "distance_model": "linear"}],
      "events": [{"at": 0.2, "world": true, "set": {"distance_model": "none"}}])",
      kRate / 4);
  CHECK(max_error(out, kRate / 10, kRate / 5, 0.1) < 1e-7);
  CHECK(max_error(out, kRate / 5 + 128, kRate / 4, 1) < 1e-7);
}

/// A source 1,280 frames away, with random events. It loops, as a pause that finds the end of a
/// sound holds with delay and not without.
Signal with_random_events(int seed, bool delay) {
  Random random(seed);
  std::string events;
  for (int frame = 0; frame < 12000; frame += random.below(900)) {
    const std::array<std::string, 8> actions{
        R"("do": "play")",
        R"("do": "play")",
        R"("do": "pause")",
        R"("do": "stop")",
        R"("do": "rewind")",
        splice(R"("set": {"gain": $})", random.between(0, 1)),
        splice(R"("set": {"pitch": $})", random.between(0.5, 2)),
        splice(R"("set": {"offset": $})", random.between(0, 0.04))};
    const std::string& action = actions[random.below(8)];
    events += splice(R"({"at": {"frame": $}, "source": "a", $},)", frame, action);
    // Without emission times to go by, changes of pitch in nearby ticks are taken for a curve.
    if (contains(action, "pitch")) frame += 256;
  }
  return render(
             splice(
                 R"({"output": {"layout": "mono", "resampler": "linear", "duration": {"frame": 14000}},
      "world": {"distance_delay": $, "speed_of_sound": 48000, "distance_model": "none"},
      "sources": [{"name": "a", "looping": true, "position": [1280, 0, 0],
                   "sound": {"signal": "sine", "rate": 44100, "duration": 0.05}}], "events": [$]})",
                 delay, events))
      .interleaved;
}

TEST_CASE("a still source's delayed sound is its instant sound, shifted") {
  for (int seed = 0; seed < 60; ++seed) {
    const Signal instant = with_random_events(seed, false);
    const Signal delayed = with_random_events(seed, true);
    const auto shifted = [&](double frame) {
      return frame < 1280 ? 0 : instant[static_cast<std::size_t>(frame) - 1280];
    };
    CHECK(rms(instant, 0, 14000) > 0.01);
    CHECK_MESSAGE(max_error(delayed, 0, 14000, shifted) < 1e-6, "seed ", seed);
  }
}

TEST_CASE("a delayed relative source is heard as in the listener's frame, however that moves") {
  const Mover source = line({-80, 0, -20}, {40, 0, 0});
  for (const Mover& listener : {line({}, {0, 0, 25}), orbit({}, 5, 2)}) {
    const Signal out = render_mono(
        tone_scene(source, listener, R"("distance_delay": true)", R"("relative": true)"),
        3 * kRate);
    CHECK(null_db(out, settled_frame(source, still({})), 3 * kRate, heard_tone(source, still({}))) <
          -120);
  }
}

TEST_CASE("a `looping` that arrives after the sound has ended does not make a scene endless") {
  const auto scene = [](double seconds) {
    return splice(R"({"world": {"distance_delay": true, "speed_of_sound": 100},
        "sources": [{"name": "a", "sound": {"signal": "constant", "duration": $}, "position": [100, 0, 0]}],
        "events": [{"at": 0.5, "source": "a", "set": {"looping": true}}]})",
                  seconds);
  };
  CHECK(load(scene(0.1)).frames == kRate + kRate / 10);
  CHECK_CONTAINS(diagnose(scene(0.6)), "`a` loops and never ends");
}

TEST_CASE("a moving scene that outlasts the limit is refused, and one inside it is not") {
  const auto scene = [](const std::string& attributes, const std::string& events = "") {
    return splice(
        R"({"world": {"distance_delay": true}, "sources": [{"name": "a", "sound": {"signal": "sine"},
        "position": {"orbit": {"center": [9, 0, 0], "radius": 2, "period": 3}}, $}], "events": [$]})",
        attributes, events);
  };
  // One second at this pitch lasts 48 hours and 14 minutes.
  CHECK_CONTAINS(diagnose(scene(R"("pitch": 5.76e-6)")),
                 "`a` still sounds at the limit of 48 hours");
  CHECK_CONTAINS(
      diagnose(scene(R"("looping": true)", R"({"at": 170000, "source": "a", "set": {"gain": 0}})")),
      "`a` loops and never ends");
  // The short burst of speed, which ends the sound, lies between two ticks of the first survey.
  CHECK(load(scene(R"("pitch": {"keys": [[30.2, 1e-6], [30.3, 20], [30.4, 1e-6]]})")).frames <
        31 * kRate);
}

}  // namespace
}  // namespace earshot::test
