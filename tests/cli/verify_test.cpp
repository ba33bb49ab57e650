#include "support/sandbox.h"

namespace earshot::test {
namespace {

/// A suite of one blessed scene, whose members can be changed one at a time.
struct Suite : Sandbox {
  Suite() {
    must(
        "mkdir -p golden/sub; sox -R -n -r 48000 -b 16 golden/sub/hiss.wav synth 0.5 whitenoise "
        "vol 0.5");
    write_scene("");
    must("earshot verify --update");
  }

  void write_scene(const std::string& source, const std::string& rest = "") const {
    write("golden/sub/a.json",
          splice(R"({"output": {"duration": 0.6}, "defaults": {"position": [1.2, 0, -1.6]},
        "sources": [{"name": "car", "sound": {"file": "hiss.wav"}, $}], $})",
                 source, rest));
  }

  [[nodiscard]] std::string failure(const std::string& arguments = "") const {
    const Outcome outcome = run("earshot verify " + arguments);
    CHECK(outcome.status == 1);
    return outcome.out;
  }
};

TEST_CASE_FIXTURE(Suite, "a blessed suite passes, and its goldens are what render writes") {
  CHECK(must("earshot verify") == "ok golden/sub/a.json\n1 passed, 0 failed\n");
  must(
      "earshot render golden/sub/a.json --trace a.csv; cmp a.wav golden/sub/a.wav; cmp a.csv "
      "golden/sub/a.trace.csv");
  must("rm golden/sub/a.inputs; sed -i 's/$/\\r/' golden/sub/a.trace.csv; earshot verify");
}

TEST_CASE_FIXTURE(Suite, "a failure gives the frame, the errors and the cause from the trace") {
  write_scene("", R"("events": [{"at": 0.25, "source": "car", "set": {"rolloff_factor": 1.02}}])");
  const std::string out = failure();
  CHECK_CONTAINS(out, "first difference at frame 12033 (0.250688 s), channel 0");
  CHECK_CONTAINS(out, "RMS error");
  CHECK_CONTAINS(out,
                 "source \"car\": distance_gain differs from 0.250 s: expected 0.500, got 0.495\n");
  CHECK_CONTAINS(out, "the scene changed");
}

TEST_CASE_FIXTURE(Suite, "a changed sound file and changed options are named") {
  CHECK_CONTAINS(failure("--trace-rate 50"), "the options on the command line change");
  must("earshot verify --update --rate 44100");
  CHECK_CONTAINS(failure(), "the golden was made with other options");
  write_scene(R"("description": "only a remark")");
  must("sox -n -r 48000 golden/sub/hiss.wav synth 0.5 sine 440");
  CHECK_CONTAINS(failure(), "  the sound file `hiss.wav` changed");
}

TEST_CASE_FIXTURE(Suite, "an altered golden is not blamed on the engine") {
  for (const auto& [harm, file] :
       {std::pair{"sox a.wav b.wav vol 0.5; mv b.wav a.wav", "a.wav"},
        {"printf xxx | dd of=a.wav bs=1 seek=9000 conv=notrunc", "a.wav"},
        {"earshot render a.json --duration 0.3", "a.wav"},
        {"sed -i '3s/,2,/,3,/' a.trace.csv", "a.trace.csv"},
        {"sed -i 3d a.trace.csv", "a.trace.csv"}}) {
    must(splice("cd golden/sub; $", harm));
    const std::string out = failure("--json");
    CHECK_CONTAINS(out, R"("cause": "golden")");
    CHECK_CONTAINS(out, splice("the golden was altered: golden/sub/$ is not the file", file));
    CHECK_FALSE(contains(out, "engine"));
    must("earshot verify --update; earshot verify");
  }
}

TEST_CASE_FIXTURE(Suite, "a changed engine is named, with the version that made the golden") {
  const std::string version = must("earshot --version | cut -d' ' -f2 | tr -d '\\n'");
  CHECK_CONTAINS(read("golden/sub/a.inputs"), splice("\n$ version\n", version));
  // What an engine with another level would have left.
  write_scene(R"("gain": 0.5)");
  must(R"(cd golden/sub; grep ' scene' a.inputs > ../scene; earshot verify --update .
      (head -n 1 a.inputs; cat ../scene; tail -n +3 a.inputs) | sed 's/.* version/0.1.7 version/' > b
      mv b a.inputs; sed -i 's/$/\r/' a.inputs a.trace.csv)");
  write_scene("");
  const std::string out = failure("--json");
  CHECK_CONTAINS(out, R"("cause": "engine")");
  CHECK_CONTAINS(
      out, splice("Earshot 0.1.7 made the golden, and this is $; docs/upgrading.md", version));
}

TEST_CASE_FIXTURE(Suite, "update leaves a passing golden of an earlier version as it is") {
  must("sed -i 's/.* version/0.1.7 version/' golden/sub/a.inputs");
  CHECK(must("earshot verify --update -q").empty());
  must(R"(cp -r "$SOURCE/golden/time" released)");
  CHECK(must(R"(earshot verify --update -q released; diff -r "$SOURCE/golden/time" released)")
            .empty());
}

TEST_CASE_FIXTURE(Sandbox, "a golden of 0.1 has no hashes, and the blame allows for that") {
  must(
      R"(cp "$SOURCE"/golden/time/glide.* .; printf xxx | dd of=glide.wav bs=1 seek=900 conv=notrunc)");
  const std::string out = run("earshot verify .").out;
  CHECK_CONTAINS(out, "either the engine differs, or the golden's files were altered");
  CHECK_CONTAINS(out, "Earshot 0.1.0 made the golden");
  CHECK_CONTAINS(run("ffmpeg -i glide.wav b.wav; mv b.wav glide.wav; earshot verify .").out,
                 "the golden was altered: ./glide.wav");
}

TEST_CASE_FIXTURE(Suite, "`within` in dB is a ratio, and a bare one beside dB gets a warning") {
  // At 2 m the gain is 0.5 * 0.2, or -20 dB.
  const auto verify_with = [this](const std::string& members) {
    write_scene(R"("gain": 0.2)",
                splice(R"("expect": [{"at": 0.1, "source": "car", $}])", members));
    return run("earshot verify --update");
  };
  for (const auto& [members, status] :
       {std::pair{R"("gain": "-22.99 dB", "within": "3 dB")", 0},
        {R"("gain": "-17.01 dB", "within": "3dB")", 0},
        {R"("gain": "-23.01 dB", "within": "3 dB")", 1},
        {R"("gain": "-16.99 dB", "within": "3 dB")", 1},
        {R"("gain": 0.101, "distance_gain": "-6 dB", "within": "0.1 dB")", 0},
        {R"("gain": "-inf dB", "within": "3 dB")", 1},
        {R"("gain": 0.11, "within": 0.02)", 0},
        {R"("gain": "-20 dB")", 0},
        {R"("gain": "-20 dB", "within": "-1 dB")", 2},
        {R"("distance": 2, "within": "1 dB")", 2}}) {
    const std::string text = members;
    const Outcome outcome = verify_with(text);
    CHECK_MESSAGE(outcome.status == status, text);
    CHECK(outcome.err.empty());
  }
  CHECK_CONTAINS(verify_with(R"("gain": "-28 dB", "within": "0.1 dB")").out,
                 "that is -20.00 dB, and -28.10 to -27.90 dB would pass");
  const Outcome bare = verify_with(R"("gain": "-28 dB", "within": 0.1)");
  CHECK(bare.status == 0);
  // 10^(-28 / 20) + 0.1 is 0.1398.
  for (const std::string& err : {bare.err, run("earshot check golden").err})
    CHECK_CONTAINS(err, R"(-inf to -17.09 dB would pass; write "within": "0.1 dB" for a ratio)");
}

TEST_CASE_FIXTURE(Sandbox, "a level takes `within` in dB too") {
  for (const auto& [level, status] : {std::pair{-6.5, 0}, {-6.6, 1}}) {
    write("s.json",
          splice(R"({"output": {"layout": "mono"}, "expect": [{"peak_db": $, "within": "0.5 dB"}],
        "sources": [{"sound": {"signal": "constant", "amplitude": 0.5}}]})",
                 level));
    CHECK(run("earshot verify --update s.json").status == status);
  }
}

TEST_CASE_FIXTURE(Suite, "a level change, a time shift and a channel swap are recognised") {
  write_scene(R"("gain": "-0.5 dB")");
  CHECK_CONTAINS(failure(), "a pure level change of -0.5 dB");
  write_scene(R"("start": {"frame": 3})");
  CHECK_CONTAINS(failure(), "a pure time shift: 3 frames (0.062 ms) late");
  write_scene(R"("position": [-1.2, 0, -1.6])");
  CHECK_CONTAINS(failure(), "a channel swap: channel 0 has the sound of channel 1");
  write_scene(R"("pitch": 1.1)");
  CHECK_FALSE(contains(failure(), "a pure"));
}

TEST_CASE_FIXTURE(Suite, "a tolerance allows a stated peak error") {
  // The peak is 0.5 * 0.5 * 0.97, so a thousandth of it is at -72 dBFS.
  write_scene(R"("gain": 0.999)");
  must("earshot verify --tolerance-db -68");
  CHECK_CONTAINS(failure("--tolerance-db -76"), "the tolerance is a peak error of -76 dBFS");
  write_scene(R"("gain": 0.999)", R"("verify": {"tolerance_db": -68})");
  must("earshot verify");
}

TEST_CASE_FIXTURE(Suite, "update rewrites only what differs, and lists it") {
  CHECK(must("earshot verify --update -q").empty());
  write_scene(R"("position": [1.2, 0, 1.6])");  // behind sounds as ahead does
  CHECK(must("earshot verify --update -q") ==
        "updated golden/sub/a.json\n  wrote golden/sub/a.trace.csv\n  wrote golden/sub/a.inputs\n"
        "  sources.car.position was [1.2,0,-1.6], is [1.2,0,1.6]\n"
        "  source \"car\": the same gain, but azimuth differs from 0.000 s: was -36.870, is "
        "-143.130\n"
        "  the sound is the same, bit for bit\n");
  must("earshot verify");
}

TEST_CASE_FIXTURE(Suite, "update cannot bless a scene that fails its expectations") {
  const std::string before = read("golden/sub/a.wav");
  write_scene(R"("gain": 0.5)",
              R"("expect": [{"at": 0.1, "source": "car", "gain": 0.5, "within": 0.01},
      {"at": 0.55, "source": "car", "state": "playing", "distance": 2}, {"from": 0.5, "to": 0.6, "peak_db": -3},
      {"channel": 2, "rms_db": 0}])");
  const std::string out = failure("--update");
  CHECK_CONTAINS(out,
                 "expect[0] on line 2: source \"car\": gain at 0.1 s: expected 0.500, got 0.250");
  CHECK_CONTAINS(out, "state at 0.55 s: expected playing, got stopped");
  CHECK_CONTAINS(out, "distance at 0.55 s: the source does not sound then");
  CHECK_CONTAINS(out, "peak_db from 0.5 to 0.6 s: expected -3.000, got -inf");
  CHECK_CONTAINS(out, "the output has 2 channels");
  CHECK(read("golden/sub/a.wav") == before);
}

TEST_CASE_FIXTURE(
    Suite,
    "a missing, damaged or wrongly shaped golden fails with its cause, and update mends it") {
  for (const auto& [harm, cause] :
       {std::pair{"rm a.wav", "a.wav is missing"},
        {"rm a.trace.csv", "a.trace.csv is missing"},
        {"truncate -s 9000 a.wav", "is truncated"},
        {"echo 'these are not samples' > a.wav", "not a sound file"},
        {"truncate -s 200 a.trace.csv", "a.trace.csv is damaged"},
        {"sox a.wav b.wav remix 1; mv b.wav a.wav",
         "number of channels differs: expected 1, got 2"},
        {"sox a.wav b.wav rate 44100; mv b.wav a.wav", "sample rate differs"},
        {"sox a.wav b.wav pad 0 0.1; mv b.wav a.wav", "length differs"}}) {
    must(splice("cd golden/sub; $", harm));
    CHECK_CONTAINS(failure("--tolerance-db -20"), cause);
    must("earshot verify --update; earshot verify");
  }
}

TEST_CASE_FIXTURE(Suite,
                  "an empty folder, a bad scene, or a golden that is an input is bad input") {
  CHECK_CONTAINS(run("mkdir empty; earshot verify empty").err, "there are no scenes");
  write("golden/sub/hiss.json", R"({"sources": [{"sound": {"file": "hiss.wav"}}]})");
  write("golden/bad.json", "{");
  const Outcome outcome = run("earshot verify --update");
  CHECK(outcome.status == 2);
  CHECK_CONTAINS(outcome.out, "hiss.wav is an input of the scene");
  CHECK_CONTAINS(outcome.out, "1 passed, 2 failed");
}

TEST_CASE_FIXTURE(Sandbox, "compare describes any two audio files") {
  must(
      "sox -R -n -b 16 a.wav synth 2 pinknoise vol 0.5; sox a.wav a.flac; sox a.wav cut.wav trim "
      "700s; sox -D a.wav soft.wav vol -3dB");
  CHECK(must("earshot compare a.wav a.flac") == "identical: 96000 frames, 1 channel, 48000 Hz\n");
  CHECK_CONTAINS(run("earshot compare a.wav cut.wav").out, "700 frames (14.583 ms) early");
  CHECK_CONTAINS(run("earshot compare a.wav soft.wav").out, "a pure level change of -3 dB");
  CHECK(run("earshot compare a.wav soft.wav").status == 1);
  CHECK_CONTAINS(must("earshot compare a.wav soft.wav --tolerance-db -6 --json"),
                 R"({"match": true, "first_difference": {"frame": )");
  CHECK(run("earshot compare a.wav none.wav").status == 2);
}

TEST_CASE_FIXTURE(Sandbox, "curve tabulates the models") {
  CHECK(must("earshot curve --model linear,linear_clamped --reference 3 --max 10 --to 13 --points "
             "3 --format csv") ==
        "distance,linear,linear_clamped\n0,1.428571429,1\n6.5,0.5,0.5\n13,0,0\n");
  CHECK(must("earshot curve --model inverse --from 1 --to 10 --points 2 --db") ==
        "  distance  inverse_db\n         1        0.00\n        10      -20.00\n");
  CHECK(run("earshot curve --model invers").status == 2);
}

}  // namespace
}  // namespace earshot::test
