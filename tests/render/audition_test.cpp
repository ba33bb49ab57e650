#include "output/audition.h"

#include <doctest/doctest.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "output/crossfade.h"
#include "support/scenes.h"

namespace earshot::test {
namespace {

using scene::Selectable;

scene::Selection selection_of(std::vector<std::string> solo, std::vector<std::string> mute = {}) {
  return {{std::move(solo), {}}, {std::move(mute), {}}};
}

output::Audition audition_of(const std::string& scene, const scene::Selection& selection,
                             bool is_adjustable = true) {
  return {
      std::make_shared<const preflight::PreparedScene>(load(scene)), selection, is_adjustable, {}};
}

/// The next frames, in blocks that do not line up with the engine's ticks.
Signal next_frames(output::Audition& audition, Frame frames) {
  const int channels = audition.prepared()->channels();
  Signal signal(frames * channels);
  for (Frame done = 0; done < frames; done += 250)
    audition.render(
        std::span(signal).subspan(done * channels, std::min<Frame>(250, frames - done) * channels));
  return signal;
}

/// What `render` writes for a selection.
Signal rendered_with(const std::string& scene, const scene::Selection& selection) {
  const preflight::PreparedScene whole = load(scene);
  Signal signal;
  output::render_blocks(
      {scene::selected_part(whole.scene, selection).value_or(whole.scene), whole.frames}, {},
      [&](std::span<const float> block) {
        signal.insert(signal.end(), block.begin(), block.end());
      });
  return signal;
}

TEST_CASE("a name selects sources and buses, with stars, and a mute beats a solo") {
  const scene::Scene scene =
      load(R"({"output": {"duration": 0.1}, "buses": {"foley": {}, "car": {}},
      "sounds": {"s": {"signal": "sine"}}, "sources": [{"name": "step1", "bus": "foley", "sound": "s"},
      {"name": "step12", "bus": "foley", "sound": "s"}, {"name": "car", "sound": "s"},
      {"name": "horn", "bus": "car", "sound": "s"}, {"name": "aba", "sound": "s"}]})")
          .scene;
  const auto selected = [&](const scene::Selection& selection) {
    return fmt::format("{}", fmt::join(scene::selected_sources(scene, selection), ""));
  };
  CHECK(selected({}) == "01234");
  CHECK(selected(selection_of({"step1"})) == "0");
  CHECK(selected(selection_of({"step1*", "aba"})) == "014");
  CHECK(selected(selection_of({"*t*1*2"})) == "1");
  CHECK(selected(selection_of({"car"})) == "23");
  CHECK(selected(selection_of({"foley"}, {"*2"})) == "0");
  CHECK(selected(selection_of({}, {"fol*"})) == "234");
  CHECK(selected(selection_of({}, {"**"})).empty());
  CHECK(scene::unmatched_names(scene, selection_of({"ab*ba", "Car"}, {"step", "a*a"})).size() == 3);

  scene::Selection toggled = selection_of({"step*"});
  toggled.solo.toggle({Selectable::Kind::source, "step1"});
  toggled.solo.toggle({Selectable::Kind::bus, "car"});
  CHECK(selected(toggled) == "13");

  scene::Selection vanished;
  vanished.solo.toggle({Selectable::Kind::source, "truck"});
  CHECK(selected(vanished) == "01234");
  CHECK_CONTAINS(scene::unmatched_names(scene, vanished).at(0), "no source `truck` to solo");
}

TEST_CASE("an audition has the bits of the render of its selection, adjustable or not") {
  // Sources 30 to 39 lie across the end of the mixer's 32 groups, so the whole scene sums them in
  // another order than their part does.
  std::string sources;
  for (int i = 0; i < 40; ++i) {
    sources += splice(
        R"($ {"name": "s$", "bus": "$", "sound": {"signal": "noise", "seed": $, "amplitude": 0.3}, "position": [$, 0, -1], "sends": [{"effect": "e"}]})",
        i > 0 ? "," : "", i, i % 2 == 0 ? "even" : "odd", i, i / 10.0 - 2);
  }
  const std::string scene = splice(
      R"({"output": {"duration": 0.05, "limiter": true}, "effects": {"e": {"type": "chorus"}},
      "buses": {"odd": {}, "even": {"duck": {"by": "odd", "gain": "-12 dB", "attack": 0.02}}}, "sources": [$]})",
      sources);
  for (const scene::Selection& selection : {selection_of({}), selection_of({"s3*"}, {"s35"}),
                                            selection_of({}, {"odd"}), selection_of({"s8"})}) {
    const Signal expected = rendered_with(scene, selection);
    REQUIRE(rms(expected, 0, std::ssize(expected)) > 0.01);
    for (const bool is_adjustable : {false, true}) {
      output::Audition audition = audition_of(scene, selection, is_adjustable);
      CHECK(bool{next_frames(audition, 2400) == expected});
    }
  }
}

TEST_CASE("a change of the selection fades at once, however far the sound has to travel") {
  // The far source's sound takes 0.1 s. Both tones are near a crest when each fade begins.
  const std::string scene = R"({"output": {"duration": 1, "layout": "mono"},
      "world": {"distance_delay": true, "speed_of_sound": 340}, "sources": [
      {"name": "near", "sound": {"signal": "sine", "frequency": 100, "amplitude": 0.4}, "looping": true},
      {"name": "far", "sound": {"signal": "sine", "frequency": 100, "amplitude": 0.2}, "looping": true,
       "position": [0, 0, -34], "rolloff_factor": 0}]})";
  constexpr Frame kStretch = 9600;
  constexpr Frame kSettled = output::kCrossfadeFrames + 3 * 64;
  output::Audition audition = audition_of(scene, selection_of({"near"}));
  Signal heard = next_frames(audition, kStretch + 120);
  for (const auto& [selection, amplitude] : {std::pair(selection_of({"far"}), 0.2),
                                             {selection_of({}), 0.6},
                                             {selection_of({}, {"*"}), 0}}) {
    audition.select(selection, output::kCrossfadeFrames);
    const Frame from = std::ssize(heard);
    const Signal more = next_frames(audition, kStretch);
    heard.insert(heard.end(), more.begin(), more.end());
    CHECK(max_error(heard, from + kSettled, from + kStretch, [level = amplitude](double frame) {
            return level * std::sin(2 * kPi * 100 * frame / kRate);
          }) < 1e-4);
  }
  // The tone's own slope, and the steepest slope of a smooth step.
  CHECK(largest_step(heard) < 0.6 * (2 * kPi * 100 / kRate + 1.5 / output::kCrossfadeFrames));
}

TEST_CASE("a source that is turned on in a room soon sounds as if it had always been on") {
  const std::string scene = R"({"output": {"duration": 0.6, "rate": 16000},
      "room": {"min": [-2, 0, -2], "max": [2, 3, 2], "absorption": 0.8, "order": 1}, "listener": {"position": [0, 1, 0]}, "sources": [
      {"name": "a", "sound": {"signal": "noise", "seed": 1, "amplitude": 0.2}, "looping": true, "position": [1, 1, 0]},
      {"name": "b", "sound": {"signal": "noise", "seed": 2, "amplitude": 0.2}, "looping": true, "position": [-1, 1, 1]}]})";
  const Signal expected = rendered_with(scene, selection_of({"b"}));
  const auto error_at_end = [&](output::Audition& audition) {
    next_frames(audition, 8000 - audition.clock());
    return max_error(next_frames(audition, 1600), 0, 3200,
                     [&](double i) { return expected[16000 + static_cast<std::size_t>(i)]; });
  };
  output::Audition switched = audition_of(scene, selection_of({"a"}));
  switched.skip_to(1000);
  switched.select(selection_of({"b"}), 256);
  CHECK(error_at_end(switched) < 1e-5);

  output::Audition short_lead_in = audition_of(scene, selection_of({"b"}));
  short_lead_in.skip_to(8000, 6001);
  CHECK(error_at_end(short_lead_in) < 1e-5);
}

}  // namespace
}  // namespace earshot::test
