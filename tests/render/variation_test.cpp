// Tests of `one_of`, `vary`, `overlap` and setting `sound`. Most play constant signals of different
// heights, so that one sample of the output tells which plays are sounding, and at what gain.

#include <array>
#include <cmath>
#include <map>

#include "math/random.h"
#include "player/draws.h"
#include "support/stems.h"

namespace earshot::test {
namespace {

/// A mono scene at 8 kHz, with the sounds `a`, `b` and `c`: 0.1 s at 0.01, 0.02 and 0.04.
std::string steps_scene(const std::string& members) {
  return splice(R"({"output": {"layout": "mono", "rate": 8000, "resampler": "linear"}, "sounds": {
      "a": {"signal": "constant", "amplitude": 0.01, "duration": 0.1},
      "b": {"signal": "constant", "amplitude": 0.02, "duration": 0.1},
      "c": {"signal": "constant", "amplitude": 0.04, "duration": 0.1}}, $})",
                members);
}

/// The output of such a scene at some times, in hundredths.
std::vector<long> heights_at(const std::string& members, const std::vector<double>& times) {
  const Signal out = render(steps_scene(members)).interleaved;
  std::vector<long> heights;
  for (const double seconds : times) {
    const auto frame = static_cast<std::size_t>(seconds * 8000);
    heights.push_back(frame < out.size() ? std::lround(100 * out[frame]) : 0);
  }
  return heights;
}

double largest_difference(const Signal& a, const Signal& b) {
  REQUIRE(a.size() == b.size());
  return max_error(audible(a), 0, std::ssize(a),
                   [&](double i) { return b[static_cast<std::size_t>(i)]; });
}

TEST_CASE("draws are even in decibels, in octaves and over the sounds, and never repeat") {
  const auto prepared = load(steps_scene(R"("sources": [{"name": "steps",
      "sound": {"one_of": ["a", "b", "c"]}, "vary": {"pitch": [0.25, 4], "gain": ["-40 dB", "0 dB"]}}])"));
  const scene::Source& source = prepared.scene.sources[0];
  player::Draws draws(source);
  constexpr int kPlays = 96000;
  std::array<std::array<int, 4>, 4> by_octave_and_ten_decibels{};
  std::map<std::pair<const scene::Clip*, const scene::Clip*>, int> by_pair;
  const scene::Clip* last = draws.next(source.clips).clip;
  for (int play = 0; play < kPlays; ++play) {
    const player::Draw draw = draws.next(source.clips);
    ++by_octave_and_ten_decibels.at(static_cast<int>(std::floor(std::log2(draw.pitch) + 2)))
          .at(static_cast<int>(std::floor(decibels(draw.gain) / 10 + 4)));
    ++by_pair[{std::exchange(last, draw.clip), draw.clip}];
  }
  // Each bound is four standard deviations.
  for (const auto& octave : by_octave_and_ten_decibels) {
    for (const int count : octave) CHECK(std::abs(count - kPlays / 16) < 300);
  }
  CHECK(by_pair.size() == 6);
  for (const auto& [pair, count] : by_pair) {
    CHECK(pair.first != pair.second);
    CHECK(std::abs(count - kPlays / 6) < 500);
  }
}

TEST_CASE("draws follow from the name and the seed alone") {
  const auto stem = [](const std::string& before, const std::string& keys) {
    const auto prepared = load(steps_scene(splice(R"("sources": [$ {$,
        "sound": {"one_of": ["a", "b", "c"]}, "start": {"every": 0.07, "until": 1}, "overlap": true}])",
                                                  before, keys)));
    const int last = static_cast<int>(prepared.scene.sources.size()) - 1;
    return mix_of({scene::PartMaker(prepared.scene).part({&last, 1}), 8000});
  };
  const Signal first = audible(stem("", R"("name": "x")"));
  CHECK(first == stem(R"({"sound": {"one_of": ["a", "b"]}, "start": [0, 0.05], "overlap": true},)",
                      R"("name": "x", "vary": {"seed": 0})"));
  CHECK(first != stem("", R"("name": "y")"));
  CHECK(first != stem("", R"("name": "x", "vary": {"seed": 1})"));
  const Signal halved = stem("", R"("name": "x", "vary": {"gain": [0.5, 0.5]})");
  CHECK(max_error(halved, 0, 8000, [&](double i) { return first[std::lround(i)] / 2; }) == 0);
}

TEST_CASE("a one_of may be named, list a sound twice, and hold one sound") {
  const std::vector<long> heights = heights_at(
      R"("sources": [{"sound": {"one_of": ["a", "a", "b"]}, "start": {"every": 0.2, "until": 1}}])",
      {0.05, 0.25, 0.45, 0.65, 0.85});
  for (std::size_t i = 1; i < heights.size(); ++i) CHECK(heights[i] + heights[i - 1] == 3);
  CHECK(heights_at(R"("sources": [{"sound": {"one_of": ["c", "c"]}, "start": [0, 0.2]}])",
                   {0.05, 0.25}) == std::vector<long>{4, 4});
  const auto named = load(R"({"sounds": {"any": {"one_of": ["later", {"signal": "noise"}]},
      "later": {"signal": "sine"}}, "defaults": {"sound": "any"}, "sources": [{}]})");
  CHECK(named.scene.sources[0].clips.size() == 2);
}

/// The sounds differ in length and rate.
constexpr std::array kUnlikeSounds{
    R"({"signal": "noise", "duration": 0.21, "amplitude": 0.1, "rate": 11025})",
    R"({"signal": "sine", "duration": 0.05, "amplitude": 0.1})",
    R"({"signal": "noise", "duration": 0.13, "amplitude": 0.1, "rate": 8000, "seed": 1})"};

/// A source that moves and changes its pitch and gain, which the two factors multiply.
std::string moving_source(const std::string& keys, double pitch, double gain) {
  return splice(R"({$, "position": {"keys": [[0, [1, 1, -40]], [2, [3, 1, -2]]]},
      "pitch": {"keys": [[0, $], [1, $]]}, "gain": {"keys": [[0, $], [0.3, $]], "interpolation": "step"}})",
                keys, pitch, pitch * 0.5, gain, gain * 0.5);
}

TEST_CASE("an overlapping source nulls against its plays as separate sources") {
  for (
      const std::string space :
      {R"("world": {})", R"("world": {"distance_delay": true})",
       R"("world": {"distance_delay": true, "doppler_factor": 0})",
       R"("effects": {"e": {"type": "echo"}}, "defaults": {"sends": [{"effect": "e"}]})",
       R"("room": {"min": [-5, -1, -50], "max": [5, 4, 5], "absorption": 0.2, "order": 1, "tail": false})"}) {
    CAPTURE(space);
    const auto scene_of = [&](const std::string& sources) {
      return splice(R"({"output": {"rate": 16000}, $, "sources": [$]})", space, sources);
    };
    const std::string pooled = scene_of(
        moving_source(splice(R"("name": "x", "sound": {"one_of": [$, $, $]}, "overlap": true,
            "start": {"every": 0.04, "until": 1}, "vary": {"pitch": [0.7, 1.4], "gain": [0.3, 1]})",
                             kUnlikeSounds[0], kUnlikeSounds[1], kUnlikeSounds[2]),
                      1, 1));
    const auto prepared = load(pooled);
    const scene::Source& source = prepared.scene.sources[0];
    CHECK(source.pool_size < 25);  // so that AL sources are used again
    player::Draws draws(source);
    std::string separate;
    for (int play = 0; play < 25; ++play) {
      const player::Draw draw = draws.next(source.clips);
      separate +=
          moving_source(splice(R"("sound": $, "start": $)",
                               kUnlikeSounds.at(draw.clip - source.clips.data()), play * 0.04),
                        draw.pitch, draw.gain) +
          ',';
    }
    // The plays are summed in another order, which changes the last bit of a float.
    CHECK(largest_difference(mix_of(prepared), mix_of(load(scene_of(separate)))) < 1e-7);
  }
}

TEST_CASE("the end of a play that is on its way is not cut by the next play or a new sound") {
  // The sound takes 1 s to arrive.
  CHECK(heights_at(R"("world": {"distance_delay": true, "speed_of_sound": 100}, "sources": [
      {"name": "x", "sound": "a", "position": [0, 0, 100], "rolloff_factor": 0, "start": [0, 0.2, 0.4]}],
      "events": [{"at": 0.05, "source": "x", "set": {"sound": "b"}},
                 {"at": 0.3, "source": "x", "set": {"queue": ["c", "a"]}}])",
                   {0.9, 1.09, 1.15, 1.29, 1.45, 1.55}) == std::vector<long>{0, 1, 0, 2, 4, 1});
}

TEST_CASE("a new sound acts at the next play, which may be a start at its own frame") {
  const std::string events = R"("events": [{"at": 0.05, "source": "x", "set": {"sound": "b"}},
      {"at": 0.4, "source": "x", "set": {"sound": "c"}},
      {"at": 0.6, "source": "x", "set": {"sound": "a"}}, {"at": 0.6, "source": "x", "do": "play"},
      {"at": 0.6, "source": "x", "set": {"sound": "b"}}, {"at": 0.6, "source": "x", "do": "play"}])";
  for (const bool overlaps : {false, true}) {
    CHECK(heights_at(splice(R"("sources": [{"name": "x", "sound": "a", "start": [0, 0.2, 0.4],
                         "overlap": $}], $)",
                            overlaps, events),
                     {0.09, 0.25, 0.45, 0.65}) == std::vector<long>{1, 2, 4, overlaps ? 3 : 2});
  }
}

TEST_CASE("commands act on all overlapping plays") {
  const auto with = [](const std::string& events, const std::vector<double>& times) {
    return heights_at(splice(R"("sources": [{"name": "x", "sound": "a", "overlap": true,
        "start": [0, 0.06, 0.08]}], "events": [$])",
                             events),
                      times);
  };
  CHECK(with("", {0.05, 0.07, 0.09, 0.11, 0.17, 0.19}) == std::vector<long>{1, 2, 3, 2, 1, 0});
  for (const char* action : {"stop", "rewind"}) {
    CHECK(with(splice(R"({"at": 0.09, "source": "x", "do": "$"},
                         {"at": 0.2, "source": "x", "do": "play"})",
                      action),
               {0.12, 0.25}) == std::vector<long>{0, 1});
  }
  // The first play is over by the pause, and the resumed ones have 0.04 s and 0.06 s left.
  CHECK(
      with(R"({"at": 0.12, "source": "x", "do": "pause"}, {"at": 1, "source": "x", "do": "play"})",
           {0.15, 1.03, 1.05, 1.07}) == std::vector<long>{0, 2, 1, 0});
  CHECK(with(R"({"at": 0.5, "source": "x", "do": "pause"}, {"at": 1, "source": "x", "do": "play"})",
             {1.01, 1.09}) == std::vector<long>{1, 1});
  CHECK(with(R"({"at": 0.1, "source": "x", "set": {"gain": 0.5}})", {0.13}) ==
        std::vector<long>{1});
}

TEST_CASE("an offset moves the latest play, or waits for the next") {
  const auto with = [](const std::string& events, const std::vector<double>& times) {
    return heights_at(splice(R"("sources": [{"name": "x", "queue": ["a", "b"], "overlap": true,
        "offset": 0.1, "start": [0, 0.5, 0.52, 1]}], "events": [$])",
                             events),
                      times);
  };
  CHECK(with("", {0.05, 0.55}) == std::vector<long>{2, 2});
  CHECK(with(R"({"at": 0.53, "source": "x", "set": {"offset": 0.1}},
                {"at": 0.9, "source": "x", "set": {"offset": 0.15}})",
             {0.56, 1.03, 1.07}) == std::vector<long>{3, 2, 0});
  CHECK(
      with(R"({"at": 0.53, "source": "x", "set": {"queue": ["a", "a", "a", "c"], "offset": 0.3}})",
           {0.56, 1.05}) == std::vector<long>{2, 4});
  CHECK(with(R"({"at": 0, "source": "x", "set": {"sound": "c"}})", {0.05}) == std::vector<long>{4});
}

/// One source that uses everything, with commands at random times.
std::string eventful_scene(std::uint64_t seed) {
  constexpr std::array kActions{R"("do": "play")",
                                R"("do": "play")",
                                R"("do": "pause")",
                                R"("do": "stop")",
                                R"("do": "rewind")",
                                R"("set": {"offset": 0.04})",
                                R"("set": {"pitch": 1.3})",
                                R"("set": {"sound": {"one_of": ["b", "c"]}})",
                                R"("set": {"queue": ["a", "b"]})"};
  Random random(seed);
  std::string events;
  for (int i = 0; i < 30; ++i) {
    events += splice(R"({"at": $, "source": ["x", "y"], $},)", random.below(200) * 0.005,
                     kActions.at(random.below(kActions.size())));
  }
  return steps_scene(splice(R"("world": {"distance_delay": $}, "defaults": {
      "sound": {"one_of": ["a", "b", "c"]}, "vary": {"pitch": [0.5, 2], "gain": [0.5, 1]},
      "start": {"every": 0.03, "until": 1, "jitter": 0.05}, "position": {"orbit": {"radius": 9, "period": 2}}},
      "sources": [{"name": "x", "overlap": true}, {"name": "y"}], "events": [$])",
                            seed % 2 == 0, events));
}

TEST_CASE("varied plays do not depend on the block size, and their stems sum to the mix") {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    CAPTURE(seed);
    const std::string scene = eventful_scene(seed);
    const Rendering first = render(scene);
    for (const Frame block : {1, 40, 997}) {
      const Rendering other = render(scene, {.block = block});
      CHECK(other.interleaved == first.interleaved);
      CHECK(std::ranges::equal(other.trace, first.trace, {}, &player::TraceRow::values,
                               &player::TraceRow::values));
    }
    CHECK(stems_error(load(scene)) < 1e-8);
  }
}

TEST_CASE("the trace has one row for a source, that of its loudest play") {
  const std::string scene = steps_scene(R"("sources": [{"name": "x", "sound": "a", "overlap": true,
      "start": [0, 0.02, 0.04], "vary": {"gain": [0.1, 1]}}])");
  const auto prepared = load(scene);
  player::Draws draws(prepared.scene.sources[0]);
  std::array<double, 3> gains{};
  for (double& gain : gains) gain = draws.next(prepared.scene.sources[0].clips).gain;
  const Rendering result = render(scene);
  CHECK(result.trace.size() == 14);
  CHECK(result.traced(80, "gain") == gains[0]);
  CHECK(result.traced(400, "gain") == std::ranges::max(gains));
  CHECK(result.traced(1040, "gain") == gains[2]);
}

TEST_CASE("the automatic length covers the longest play, and finds one that never ends") {
  CHECK(load(steps_scene(R"("sources": [{"name": "x", "queue": ["a", "b", "c"], "overlap": true,
      "start": [0, 0.1], "vary": {"pitch": [0.5, 0.5]}}],
      "events": [{"at": 0.05, "source": "x", "set": {"sound": "a"}}])"))
            .frames == 4800);
  CHECK_CONTAINS(diagnose(steps_scene(R"("sources": [{"name": "x", "sound": "a", "overlap": true,
      "looping": true, "start": [0, 1]}])")),
                 "`x` loops and never ends");
  CHECK_CONTAINS(diagnose(R"({"output": {"rate": 1000}, "sources": [{"name": "x", "start": [0, 30],
      "sound": {"signal": "sine", "duration": 0.01},
      "vary": {"pitch": [1e-6, 1e-6]}}],
      "events": [{"at": 1, "source": "x", "set": {"sound": {"signal": "sine", "duration": 300}}}]})"),
                 "`x` still sounds at the limit of 48 hours");
}

TEST_CASE("starts at an interval come in order, however large their jitter") {
  const scene::Starts starts(
      scene::Starts::Interval{.from = 5, .step = 10.5, .jitter = 100, .until = 5000, .seed = 3});
  Random random(3);
  std::vector<Frame> expected(476);
  for (int i = 0; i < std::ssize(expected); ++i) {
    expected[i] =
        std::clamp<Frame>(std::llround(5 + i * 10.5 + random.between(-100, 100)), 0, 4999);
  }
  std::ranges::sort(expected);
  std::vector<Frame> given;
  for (scene::Starts::Cursor cursor(starts); const auto frame = cursor.next();)
    given.push_back(*frame);
  CHECK(given == expected);
  CHECK(starts.last() == expected.back());
}

TEST_CASE("overlapping plays have a limit, and count towards the limit on paths") {
  const auto with_plays = [](int plays, const std::string& more) {
    return diagnose(steps_scene(splice(R"($ "sources": [{"name": "x", "sound": "a", "overlap": true,
        "position": [0, 0, 2], "start": {"every": {"frame": 1}, "until": {"frame": $}}}])",
                                       more, plays)));
  };
  CHECK(with_plays(256, "").empty());
  CHECK_CONTAINS(with_plays(257, ""),
                 "`x` has more than the limit of 256 overlapping plays at 0.032 s");
  CHECK_CONTAINS(
      with_plays(
          30,
          R"("room": {"min": [-5, -5, -5], "max": [5, 5, 5], "absorption": 0.2, "order": 20},)"),
      "30 sources, counting each overlapping play, by 11521 ways");
}

TEST_CASE("mistakes in variation are named") {
  const std::map<std::string, std::string> in_source{
      {R"("sound": {"one_of": []})", "the `one_of` of `x` is empty"},
      {R"("sound": {"one_of": "a"})", "expected a list"},
      {R"("sound": {"one_of": ["a", "d"]})", "unknown sound `d`"},
      {R"("sound": {"oneof": ["a"]})", "one_of"},
      {R"("sound": {"one_of": [{"one_of": ["a"]}]})", "cannot be inside a queue or another"},
      {R"("queue": ["a", {"one_of": ["a"]}])", "cannot be inside a queue"},
      {R"("sound": {"one_of": [{"capture": true}]})", "live input cannot be in a `one_of`"},
      {R"("sound": {"one_of": [{"signal": "sine"}, "a"]}, "offset": 0.5)",
       "not inside a sound of the `one_of`, which lasts 0.1 s"},
      {R"("sound": "a", "vary": {"pitch": 0.1})", "as in [0.9, 1.1]"},
      {R"("sound": "a", "vary": {"pitch": [-2, 2]})", "this multiplies the pitch"},
      {R"("sound": "a", "vary": {"gain": [-3, 0]})", R"(write decibels as "-3 dB")"},
      {R"("sound": "a", "vary": {"gain": ["0 dB", "-3 dB"]})", "swap them"},
      {R"("sound": "a", "vary": {"gain": [1, 2]})", "has a gain of up to 2, but `max_gain`"}};
  for (const auto& [keys, message] : in_source)
    CHECK_CONTAINS(diagnose(steps_scene(splice(R"("sources": [{"name": "x", $}])", keys))),
                   message);
  const auto in_events = [](const std::string& events) {
    return diagnose(steps_scene(splice(
        R"("sources": [{"name": "x", "sound": {"signal": "sine"}}], "events": [$])", events)));
  };
  CHECK_CONTAINS(in_events(R"({"at": 1, "source": "x", "set": {"sound": {"one_of": []}}})"),
                 "the `one_of` of `x` is empty");
  CHECK_CONTAINS(in_events(R"({"at": 2, "source": "x", "set": {"offset": 0.5}},
                              {"at": 1, "source": "x", "set": {"sound": "a"}})"),
                 "not inside the sound, which lasts 0.1 s");
  CHECK_CONTAINS(in_events(R"({"at": 1, "listener": true, "set": {"sound": "a"}})"), "unknown key");
}

}  // namespace
}  // namespace earshot::test
