#include <cmath>

#include "support/sandbox.h"

namespace earshot::test {
namespace {

/// Steps that differ in rate and channels, and a talker with a second line. `$` is further members.
constexpr const char* kWalk = R"({"output": {"rate": 16000}, "world": {"distance_delay": true},
    "sounds": {"wide": {"file": "wide.wav"}, "step": {"one_of": ["wide", {"file": "narrow.wav"}]}},
    "sources": [
      {"name": "steps", "sound": "step", "start": {"every": 0.05, "until": 0.5}, "overlap": true,
       "vary": {"pitch": [0.9, 1.1], "gain": ["-6 dB", "0 dB"]}, "labels": {"class": 3}},
      {"name": "talker", "sound": {"signal": "sine", "duration": 0.1}, "start": [0, 0.3], "position": [2, 0, 0]}],
    "events": [{"at": 0.2, "source": "talker", "set": {"sound": {"file": "line.wav"}}}] $})";

constexpr const char* kMakeSounds = R"(sox -n -r 22050 -c 2 wide.wav synth 0.2 sine 300 vol 0.1
    sox -n -r 8000 -c 1 narrow.wav synth 0.12 sine 500 vol 0.1
    sox -n -r 16000 -c 1 line.wav synth 0.1 sine 700 vol 0.1)";

TEST_CASE_FIXTURE(Sandbox, "check warns of a new sound that is never played") {
  constexpr const char* kTalker = R"({"output": {"duration": 2},
      "sources": [{"name": "talker", "sound": {"signal": "sine"}, "start": [0, $]}],
      "events": [{"at": 1, "source": "talker", "set": {"sound": {"signal": "noise"}}}]})";
  write("s.json", splice(kTalker, "0.99"));
  CHECK_CONTAINS(run("earshot check s.json").err, "`talker` at 1 s, but no play follows");
  write("s.json", splice(kTalker, "1"));
  CHECK(run("earshot check s.json").err.empty());
  write("s.json", R"({"sources": [{"sound": ["a", "b"]}]})");
  CHECK_CONTAINS(run("earshot check s.json").err, "one_of");
}

TEST_CASE_FIXTURE(Sandbox, "check warns of a jump that lets overlapping plays arrive together") {
  // At 100 units a second, the plays of the last 0.45 s are on their way over 45 units.
  constexpr const char* kCut = R"({"output": {"duration": 2},
      "world": {"distance_delay": true, "speed_of_sound": 100},
      "listener": {"position": {"keys": [[0, [0, 0, 0]], [1, [0, 0, $]]], "interpolation": "step"}},
      "sources": [{"name": "gun", "sound": {"signal": "sine", "duration": 0.05}, "overlap": true,
                   "start": {"every": 0.1}, "position": [0, 0, -45]}]})";
  write("s.json", splice(kCut, "-44"));
  CHECK_CONTAINS(run("earshot check s.json").err,
                 "at 1 s brings `gun` nearer while 4 of its plays");
  for (const char* harmless : {"-1", "44"}) {
    write("s.json", splice(kCut, harmless));
    CHECK(run("earshot check s.json").err.empty());
  }
}

TEST_CASE_FIXTURE(Sandbox, "a source with varied plays is one source in every output") {
  must(kMakeSounds);
  write("s.json", splice(kWalk, ""));
  must("earshot render s.json -q --stems stems --trace trace.csv --dcase labels.csv");
  CHECK(must("ls stems | xargs") == "steps.wav talker.wav\n");
  CHECK(must("cut -d, -f1,2 trace.csv | uniq -d").empty());
  CHECK(must("cut -d, -f1-3 labels.csv | head -5 | xargs") == "0,3,0 1,3,0 2,3,0 3,3,0 4,3,0\n");
  CHECK(frequency_of(decode("stems/talker.wav").channel(1), 5000, 6200, 16000) ==
        doctest::Approx(700).epsilon(0.01));
  must("earshot report s.json -o page.html");
}

TEST_CASE_FIXTURE(Sandbox, "a golden checks the state of overlapping plays, and all their files") {
  must(kMakeSounds);
  write("s.json", splice(kWalk, R"(, "expect": [{"at": 0.55, "source": "steps", "state": "playing"},
      {"at": 0.4, "source": "steps", "distance": 0}])"));
  must("earshot verify --update s.json && earshot verify s.json");
  for (const std::string file : {"narrow.wav", "line.wav"}) {
    const Outcome outcome =
        run(splice("sox -n -r 8000 $ synth 0.12 sine 900; earshot verify s.json", file));
    CHECK(outcome.status == 1);
    CHECK_CONTAINS(outcome.out, file);
  }
}

TEST_CASE_FIXTURE(Sandbox,
                  "measure passes a true recording of overlapping plays of different gains") {
  write("s.json", R"({"output": {"rate": 16000}, "sources": [{"name": "x", "position": [0, 0, -2],
      "sound": {"signal": "noise", "amplitude": 0.2}, "start": {"every": 0.4, "until": 3},
      "overlap": true, "vary": {"gain": ["-20 dB", "0 dB"]}}]})");
  CHECK(run("earshot render s.json -q && earshot measure s.json s.wav --absolute").status == 0);
}

TEST_CASE_FIXTURE(Sandbox, "OpenAL Soft plays the same draws") {
  write("s.json", R"({"output": {"layout": "mono", "duration": 2}, "sounds": {
      "a": {"signal": "constant", "amplitude": 0.1, "duration": 0.3},
      "b": {"signal": "constant", "amplitude": 0.2, "duration": 0.3, "rate": 8000}},
      "sources": [{"name": "x", "sound": {"one_of": ["a", "b"]}, "start": {"every": 0.2},
        "overlap": true, "vary": {"gain": [0.25, 1]}, "position": [0, 0, -1]}],
      "events": [{"at": 1.1, "source": "x", "set": {"queue": ["a", "a"]}}]})");
  must("earshot render s.json -q -o own.wav");
  must("earshot render s.json -q -o peer.wav --openal libopenal.so.1");
  const Signal own = decode("own.wav").interleaved;
  const Signal peer = decode("peer.wav").interleaved;
  const double pan = peer[2400] / own[2400];  // the library's own factor for mono
  for (std::size_t frame = 2400; frame < own.size(); frame += 4800)
    CHECK(std::abs(peer[frame] / pan / own[frame] - 1) < 0.01);
}

TEST_CASE_FIXTURE(Sandbox, "live input cannot vary, overlap or be swapped") {
  must(kMakeSounds);
  const auto errors_of = [&](const std::string& keys, const std::string& events) {
    write("s.json", splice(R"({"defaults": {"vary": {"pitch": [1, 2]}}, "sources": [{"name": "mic",
        "sound": {"capture": true, "fallback": "line.wav"} $}], "events": [$]})",
                           keys, events));
    return run("earshot check s.json").err;
  };
  CHECK_CONTAINS(errors_of("", ""), "live input cannot vary or overlap");
  CHECK(errors_of(R"(, "vary": null)", "").empty());
  CHECK_CONTAINS(errors_of(R"(, "vary": null)",
                           R"({"at": 1, "source": "mic", "set": {"sound": {"signal": "sine"}}})"),
                 "cannot change to or from live input");
}

}  // namespace
}  // namespace earshot::test
