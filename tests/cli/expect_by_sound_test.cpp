// `expect` entries that name a sound, and `earshot verify --expect-only`.

#include <doctest/doctest.h>

#include "support/sandbox.h"

namespace earshot::test {
namespace {

struct Entries : Sandbox {
  /// Checks these entries in a scene whose sound `engine` plays on two sources.
  Outcome check(const std::string& entries, const std::string& arguments = "") {
    write("s.json", R"({"output": {"rate": 8000, "layout": "mono", "duration": 2},
        "sounds": {"engine": {"signal": "constant", "amplitude": 0.5, "duration": 0.5}, "horn": {"signal": "sine"},
                   "x": {"signal": "noise"}, "y": {"signal": "sine"}, "steps": {"one_of": ["x", "y"]}},
        "sources": [{"name": "car", "sound": "engine", "start": 0.25, "position": [0, 0, -2]},
                    {"name": "bus", "sound": "engine", "start": 0.5, "position": [0, 0, -4]},
                    {"name": "feet", "sound": "steps", "start": [1.25, 1.5], "overlap": true, "rolloff_factor": 0.5}],
        "expect": [)" + entries +
                        "]}");
    return run("earshot verify --expect-only s.json " + arguments);
  }
};

constexpr const char* kGuard = R"({"sound": "engine", "distance": 10, "distance_gain": 0.1})";

TEST_CASE_FIXTURE(Entries, "an entry by sound and distance holds every play's settings") {
  CHECK(check(kGuard).out == "ok s.json\n1 passed, 0 failed\n");
  CHECK(listing() == "s.json");
  const Outcome changed =
      check(kGuard, "--set sources.bus.rolloff_factor=2 --junit r.xml --report r.html");
  CHECK(changed.status == 1);
  CHECK_CONTAINS(changed.out,
                 "sound \"engine\": distance_gain at distance 10: expected 0.1, got 0.05263158; "
                 "that is -25.58 dB, and only -20.00 dB would pass");
  CHECK_CONTAINS(changed.out,
                 "the play at 0.500 s on source \"bus\" has inverse_clamped, reference_distance 1, "
                 "rolloff_factor 2");
  CHECK_CONTAINS(read("r.xml"), "failures=\"1\"");
  for (const char* file : {"r.xml", "r.html"}) CHECK_CONTAINS(read(file), "rolloff_factor 2");
  CHECK_CONTAINS(
      check(R"({"sound": "engine", "distance": 10, "distance_gain": 0.5, "within": "3 dB"})").out,
      "expected 0.5, got 0.1; that is -20.00 dB, and -9.02 to -3.02 dB would pass");
  // The setting is wrong for only a moment of one play.
  CHECK(check(kGuard,
              R"(--set 'sources.car.rolloff_factor={"keys": [[0.4, 1], [0.41, 2], [0.42, 1]]}')")
            .status == 1);
  CHECK(check(R"({"sound": "steps", "distance": 3, "distance_gain": "-6 dB", "within": "0.1 dB"})")
            .status == 0);
  CHECK(check(R"({"sound": "engine", "distance": 10, "distance_gain": 0.75})",
              R"(--set 'defaults.distance_curve={"keys": [[0, 1], [40, 0]]}')")
            .status == 0);
}

TEST_CASE_FIXTURE(Entries, "an entry by sound and distance is part of a golden too") {
  REQUIRE(check(kGuard).status == 0);
  must("earshot verify --update s.json; earshot verify s.json");
  const Outcome changed = run("earshot verify --update s.json --set sources.car.max_distance=5");
  CHECK(changed.status == 1);
  CHECK_CONTAINS(changed.out, "expected 0.1, got 0.2;");
}

TEST_CASE_FIXTURE(Entries, "a check that compares nothing does not pass") {
  const Outcome unused = check(R"({"sound": "horn", "distance": 1, "distance_gain": 1})");
  CHECK(unused.status == 1);
  CHECK_CONTAINS(unused.out, "sound \"horn\": distance_gain at distance 1: the sound never plays");
  CHECK(check(kGuard, "--duration 0.2").status == 1);
  const Outcome none = check("");
  CHECK(none.status == 2);
  CHECK_CONTAINS(none.out, "no `expect` entries");
  CHECK(check(kGuard, "--update").status == 2);
}

TEST_CASE_FIXTURE(Entries, "with a time, a sound stands for its loudest play") {
  const Outcome right =
      check(R"({"at": 0.6, "sound": "engine", "distance": 2, "gain": 0.5, "state": "playing"},
      {"at": 0.9, "sound": "engine", "distance": 4}, {"at": 1.1, "sound": "engine", "gain": 0, "state": "stopped"},
      {"at": 0.1, "sound": "engine", "state": "initial"}, {"at": 1.6, "sound": "x", "gain": 1, "state": "playing"},
      {"at": 1.6, "sound": "y", "gain": 1, "state": "playing"}, {"from": 0.3, "to": 0.4, "peak_db": -12.04})");
  CHECK_MESSAGE(right.status == 0, right.out, right.err);
  const Outcome wrong =
      check(R"({"at": 1.1, "sound": "engine", "distance": 4, "state": "playing"})");
  CHECK_CONTAINS(wrong.out, "sound \"engine\": distance at 1.1 s: the sound is not heard then");
  CHECK_CONTAINS(wrong.out, "expected playing, got stopped");
}

TEST_CASE_FIXTURE(Entries, "a wrong entry by sound gets an error that says what to write") {
  for (const auto& [entry, message] : std::initializer_list<std::pair<const char*, const char*>>{
           {R"({"sound": "engin", "distance": 1, "distance_gain": 1})", "did you mean `engine`?"},
           {R"({"sound": "engine", "distance": 1, "gain": 1})", "`gain` needs a time"},
           {R"({"sound": "engine", "distance_gain": 1})", "`distance` is missing"},
           {R"({"sound": "engine", "distance": 1})", "`distance_gain` is missing"},
           {R"({"sound": "engine", "source": "car", "at": 1, "gain": 1})", "either"}}) {
    const Outcome wrong = check(entry);
    CHECK(wrong.status == 2);
    CHECK_CONTAINS(wrong.out, message);
  }
}

}  // namespace
}  // namespace earshot::test
