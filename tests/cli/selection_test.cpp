#include <doctest/doctest.h>

#include "support/sandbox.h"

namespace earshot::test {
namespace {

/// The talker ducks the music, and the car outlasts the rest.
constexpr const char* kStreet = R"({"output": {"rate": 8000}, "world": {"distance_delay": true},
    "buses": {"dialog": {}, "unused": {}, "music": {"duck": {"by": "dialog", "gain": "-12 dB", "attack": 0.02}}},
    "sources": [
    {"name": "talker", "bus": "dialog", "sound": {"signal": "noise", "duration": 0.1}, "start": 0.05, "position": [1, 0, -3], "labels": {"who": "Ann"}},
    {"name": "piano", "bus": "music", "sound": {"signal": "sine", "duration": 0.2, "amplitude": 0.3}},
    {"name": "violin", "bus": "music", "sound": {"signal": "sine", "frequency": 700, "duration": 0.2, "amplitude": 0.3}},
    {"name": "car", "sound": {"signal": "noise", "seed": 2, "duration": 0.4}, "position": [-4, 0, 0], "labels": {"class": 7}}]})";

TEST_CASE_FIXTURE(Sandbox, "a solo is its stem, with the mix's length, ducks and gain") {
  write("s.json", kStreet);
  must(
      R"(set -e; for more in '' '--normalize -3' '--only direct' '--set output.limiter=true --set listener.gain=9'; do
        earshot render s.json $more --stems all; earshot render s.json $more --solo piano -o solo.wav; cmp solo.wav all/piano.wav
      done
      earshot render s.json --stems buses --by bus; earshot render s.json --solo music -o solo.wav; cmp solo.wav buses/music.wav
      earshot render s.json --mute dialog --mute 'c*' -o muted.wav; cmp muted.wav buses/music.wav
      earshot render s.json --solo '*' -o every.wav; cmp every.wav s.wav)");
}

TEST_CASE_FIXTURE(Sandbox, "muting keeps the limiter") {
  write("s.json", kStreet);
  must("earshot render s.json --set output.limiter=true --set listener.gain=9 --mute car");
  const Signal mix = decode("s.wav").interleaved;
  CHECK(max_error(mix, 0, std::ssize(mix), 0) == doctest::Approx(1).epsilon(0.01));
}

TEST_CASE_FIXTURE(Sandbox, "stems, traces and labels lose the muted sources and nothing else") {
  write("s.json", kStreet);
  CHECK(must(R"(set -e; stems='--format s16 --dither --stems'
      earshot render s.json $stems all --trace all.csv --dcase all.dcase
      earshot render s.json $stems some --trace some.csv --dcase some.dcase --mute talker --mute piano
      grep -v ',talker,\|,piano,' all.csv | cmp - some.csv; cmp all.dcase some.dcase; cmp all/car.wav some/car.wav
      earshot render s.json --stems buses --by bus --solo violin --dcase none.dcase; cmp s.wav buses/music.wav
      echo some/* buses/* $(wc -c < none.dcase))") ==
        "some/car.wav some/violin.wav buses/music.wav 0\n");
}

TEST_CASE_FIXTURE(Sandbox, "a name that matches nothing is an error, and silence a warning") {
  write("s.json", kStreet);
  for (const std::string command : {"render", "report", "play"}) {
    const Outcome wrong =
        run("earshot " + command + " s.json --solo car --solo pianno --mute 'x*'");
    CHECK(wrong.status == 2);
    CHECK_CONTAINS(wrong.err, "no source, bus or sound `pianno` to solo; did you mean `piano`?");
    CHECK_CONTAINS(wrong.err, "no source, bus or sound `x*` to mute");
  }
  CHECK(listing() == "s.json");
  must("earshot render s.json -o whole.wav");
  for (const std::string choice : {"--mute '*'", "--solo unused"}) {
    const Outcome silent = run("earshot render s.json " + choice);
    CHECK(silent.status == 0);
    CHECK_CONTAINS(silent.err, "leave no source");
    CHECK(bool{decode("s.wav").interleaved == Signal(decode("whole.wav").interleaved.size())});
  }
}

TEST_CASE_FIXTURE(Sandbox, "a batch applies the names to each scene, and a report shows the rest") {
  write("s.json", kStreet);
  write("t.json",
        R"({"sources": [{"name": "bird", "sound": {"signal": "sine", "duration": 0.1}}]})");
  const Outcome batch = run("earshot render s.json t.json --out-dir out --stems stems --solo car");
  CHECK(batch.status == 2);
  CHECK_CONTAINS(batch.err, "t.json: error: there is no source, bus or sound `car`");
  must("cmp out/s.wav stems/s/car.wav && [ ! -e out/t.wav ]");
  CHECK_CONTAINS(
      must("earshot render s.json --out-dir out --stems stems --solo car --skip-existing --json"),
      "skipped");
  must("earshot report s.json --mute music");
  CHECK_CONTAINS(read("s.html"), "\"talker\"");
  CHECK(!contains(read("s.html"), "\"piano\""));
}

TEST_CASE_FIXTURE(Sandbox, "play refuses a region that is empty") {
  write("s.json", kStreet);
  const Outcome empty = run("earshot play s.json --from 0.2 --to 0.2");
  CHECK(empty.status == 2);
  CHECK_CONTAINS(empty.err, "--to 0.2 leaves nothing to play");
}

}  // namespace
}  // namespace earshot::test
