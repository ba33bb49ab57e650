#include "support/random_scene.h"
#include "support/sandbox.h"

namespace earshot::test {
namespace {

constexpr const char* kTone = R"({"output": {"duration": 1},
    "sources": [{"sound": {"signal": "sine", "amplitude": 0.5}, "looping": true, "position": [1, 0, 0]}]})";

struct ToneSandbox : Sandbox {
  ToneSandbox() { write("tone.json", kTone); }
};

TEST_CASE_FIXTURE(ToneSandbox,
                  "render names its output after the scene, and closes with one line") {
  const Outcome outcome =
      run("mkdir sub && cd sub && earshot render ../tone.json && soxi -s tone.wav");
  CHECK(outcome.out == "48000\n");
  CHECK_CONTAINS(outcome.err, "tone.wav: 1.000 s, stereo, 48000 Hz, f32, peak -6.0 dBFS, ");
  CHECK(outcome.err.ends_with("x real time\n"));
  CHECK_FALSE(contains(outcome.err, "\r"));
}

TEST_CASE_FIXTURE(ToneSandbox, "a terminal gets a progress bar") {
  CHECK_CONTAINS(must("script -qec 'earshot render tone.json' /dev/null"), "%  tone.wav");
}

TEST_CASE_FIXTURE(ToneSandbox, "options override the scene, and --json reports the result") {
  const std::string line =
      must("earshot render tone.json --rate 22050 --layout MONO --format s16 --duration 2 --json");
  CHECK_CONTAINS(
      line,
      R"("frames": 44100, "duration": 2, "rate": 22050, "layout": "mono", "channels": 1, "format": "s16")");
  CHECK(frequency_of(decode("tone.wav").interleaved, 0, 44100, 22050) == doctest::Approx(440));
}

TEST_CASE_FIXTURE(ToneSandbox, "standard output gets the same bytes as a file") {
  CHECK(run("earshot render tone.json && earshot render tone.json -o - | cmp - tone.wav").status ==
        0);
}

TEST_CASE_FIXTURE(Sandbox,
                  "files are byte-identical, whatever the block, instruction set, locale or time") {
  write("s.json", random_scene(3, 12));
  must("earshot render s.json -o a.wav --trace a.csv; earshot render s.json -o a.flac; sleep 1.1");
  std::vector<std::string> variants{"--block 1", "--block 997", "--block 65536"};
  for (const simd::Target target : simd::supported_targets())
    variants.push_back("--simd " + simd::name_of(target));
  for (const std::string& variant : variants) {
    must(splice(
        "export LC_ALL=C.UTF-8 TZ=Asia/Tokyo; earshot render s.json -o b.wav --trace b.csv $\n"
        "earshot render s.json -o b.flac $; cmp a.wav b.wav; cmp a.csv b.csv; cmp a.flac b.flac",
        variant, variant));
  }
}

TEST_CASE_FIXTURE(ToneSandbox, "past 4 GiB a WAV file is RF64, and memory does not grow with it") {
  const auto kilobytes = [&](const std::string& arguments) {
    return std::stoi(must("env time -f %M -o peak earshot render tone.json -o - " + arguments +
                          " | wc -c > size; cat peak"));
  };
  const int minute = kilobytes("--duration 60");
  CHECK(kilobytes("--duration 11200") < minute + 2048);
  CHECK(std::stoll(read("size")) == 11200LL * 48000 * 8 + 82);
  const std::string header =
      "(earshot render tone.json -o - --duration 11200 || true) | head -c 100000 > big.wav; ";
  CHECK(must(header + "head -c 4 big.wav") == "RF64");
  CHECK(must("cat big.wav | (ffprobe -v error -show_entries stream=duration -of csv=p=0 -; cat "
             ">/dev/null)") == "11200.000000\n");
}

TEST_CASE_FIXTURE(Sandbox, "the trace has its columns, and names stay text") {
  write(
      "s.json",
      R"({"sources": [{"name": "=1+1, \"x\"", "sound": {"signal": "sine"}, "position": [-4, 0, 0]}]})");
  must("earshot render s.json --trace t.csv --trace-rate 2");
  CHECK(read("t.csv") ==
        "time,source,distance,azimuth,elevation,distance_gain,cone_gain,gain,doppler,delay\n"
        "0,\"'=1+1, \"\"x\"\"\",4,90,0,0.25,1,0.25,1,0\n"
        "0.5,\"'=1+1, \"\"x\"\"\",4,90,0,0.25,1,0.25,1,0\n");
}

TEST_CASE_FIXTURE(Sandbox, "clipping gets a warning with the peak and the count") {
  write("s.json", R"({"output": {"layout": "mono", "format": "s16"},
      "sources": [{"sound": {"signal": "constant", "amplitude": 2, "duration": 0.01}}]})");
  CHECK_CONTAINS(run("earshot render s.json -q").err,
                 "480 samples clipped, with a peak of 6.0 dBFS");
  CHECK(max_error(decode("s.wav").interleaved, 0, 480, 32767.0 / 32768) == 0);
}

TEST_CASE_FIXTURE(Sandbox, "tracks come from CSV files beside the scene") {
  write("my scenes/páths/a.csv", "time;x;y;z\r\n0;2;0;0\r\n1;12,5;0;0\r\n");
  write("my scenes/s.json",
        R"({"sources": [{"sound": {"signal": "sine"}, "position": {"csv": "páths\\a.csv"}}]})");
  CHECK_CONTAINS(must("earshot render 'my scenes/s.json' --trace -"), "\n0.5,source1,7.25,-90,");
}

TEST_CASE_FIXTURE(Sandbox,
                  "init writes a scene that renders cleanly, and keeps a file that exists") {
  CHECK(run("earshot init 2>/dev/null && earshot render -q scene.json").err.empty());
  CHECK(decode("scene.wav").frames() == 4 * kRate);
  write("scene.json", "mine");
  CHECK(run("earshot init").status == 2);
  CHECK(read("scene.json") == "mine");
}

TEST_CASE_FIXTURE(Sandbox, "messages name the stems that clip, a bad loop, and a cut MP3's fault") {
  write("s.json", R"({"output": {"layout": "mono", "format": "s16"}, "sources": [
      {"sound": {"signal": "constant", "amplitude": 2}},
      {"sound": {"signal": "constant", "amplitude": -2}}]})");
  CHECK_CONTAINS(run("earshot render s.json --stems stems").err,
                 "96000 samples clipped (96000 in stems), with a peak of 6.0 dBFS");

  must(
      "sox -n a.wav synth 0.2 sine 100; ffmpeg -v error -i a.wav a.mp3; head -c 20 a.mp3 >cut.mp3");
  write("s.json", R"({"sources": [{"sound": {"file": "a.wav", "loop": [0, 9]}},
      {"sound": {"file": "cut.mp3"}}]})");
  const std::string messages = run("earshot check s.json 2>&1").out;
  CHECK_CONTAINS(messages, "sources[0].sound.loop");
  CHECK_CONTAINS(messages, "cut.mp3");
  CHECK(messages.find("does not exist") == std::string::npos);
}

TEST_CASE_FIXTURE(Sandbox, "an empty TMPDIR counts as none") {
  must("earshot init s.json; TMPDIR= earshot verify --update s.json");
  CHECK(run("TMPDIR= earshot verify s.json").status == 0);
}

TEST_CASE_FIXTURE(Sandbox, "TMP, TEMP and TEMPDIR stand in for TMPDIR") {
  must("earshot init s.json; earshot verify --update s.json");
  for (const std::string variable : {"TMP", "TEMP", "TEMPDIR"}) {
    const auto result = run("TMPDIR= TMP= TEMP= " + variable + "=absent earshot verify s.json");
    CHECK_CONTAINS(result.err, "cannot make a temporary folder");
  }
}

TEST_CASE_FIXTURE(Sandbox, "every example scene renders without a warning, audibly and unclipped") {
  int count = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(source_dir() / "scenes")) {
    if (entry.path().extension() != ".json") continue;
    CAPTURE(entry.path());
    CHECK(run(splice("earshot render -q '$' -o out.wav", entry.path().string())).err.empty());
    const Signal out = decode("out.wav").interleaved;
    CHECK(max_error(out, 0, std::ssize(out), 0) > 0.1);
    CHECK(max_error(out, 0, std::ssize(out), 0) < 1);
    ++count;
  }
  CHECK(count >= 6);
}

}  // namespace
}  // namespace earshot::test
