#include "support/sandbox.h"

namespace earshot::test {
namespace {

/// A long scene, and an earlier output that must survive.
struct EarlierOutput : Sandbox {
  EarlierOutput() {
    write("s.json", R"({"output": {"duration": 100000},
        "sources": [{"sound": {"signal": "noise"}, "looping": true, "pitch": 7.7, "gain": 0.1}]})");
    write("s.wav", "earlier");
  }

  void check_fails(const std::string& script, int status, const std::string& message) const {
    CAPTURE(script);
    const std::string before = listing();
    const Outcome outcome = run(script);
    CHECK(outcome.status == status);
    CHECK_CONTAINS(outcome.err, message);
    CHECK(read("s.wav") == "earlier");
    CHECK(listing() == before);
  }
};

TEST_CASE_FIXTURE(EarlierOutput, "bad usage gets exit 2 and the likely fix") {
  check_fails("earshot", 2, "name a command");
  check_fails("earshot rendr s.json", 2, "did you mean `render`?");
  check_fails("earshot render s.json --trase t.csv", 2, "did you mean `--trace`?");
  check_fails("earshot render", 2, "SCENE is required");
  check_fails("earshot render s.json --layout sterio", 2,
              "--layout: unknown value `sterio`: did you mean `stereo`?");
  check_fails(R"(earshot render s.json --set 'listener={"gain": 1, "gain": 2}')", 2,
              "listener.gain: duplicate key `gain`; remove one");
  check_fails("earshot render s.json --block 0", 2, "--block: expected a whole number");
  check_fails("earshot render s.json --duration nan", 2, "--duration: expected a number");
  check_fails("earshot render s.json --simd mmx", 2, "scalar");
  check_fails("earshot render s.json -o s.mp3", 2, "must end in .wav");
  check_fails("earshot render s.json -o s.flac --format f32", 2, "FLAC cannot hold f32");
  check_fails("earshot render s.jsn", 2, "did you mean `s.json`?");
  check_fails("earshot render s.json -o - --json", 2, "two results would go to standard output");
}

TEST_CASE_FIXTURE(EarlierOutput, "check reports on every scene, and fails if any does") {
  write("bad.json", R"({"sources": 3})");
  const Outcome outcome = run("earshot check bad.json s.json");
  CHECK(outcome.status == 2);
  CHECK(outcome.err == "bad.json:1:2: error: sources: expected a list in [ ], but found 3\n");
  CHECK(outcome.out == "s.json: ok, 1 source, 100000.000 s\n");
  check_fails("earshot render bad.json -o s.wav", 2, "bad.json:1:2");
}

TEST_CASE_FIXTURE(EarlierOutput, "an output that is also an input is refused") {
  must("sox -n in.wav synth 0.1 sine 440; ln -s in.wav link.wav");
  write("in.json", R"({"sources": [{"sound": {"file": "in.wav"}}]})");
  check_fails("earshot render in.json", 2, "in.wav is an input of the scene");
  check_fails("earshot render in.json -o link.wav", 2, "is an input of the scene");
  check_fails("earshot render s.json --trace ./s.json", 2, "is an input of the scene");
}

TEST_CASE_FIXTURE(EarlierOutput, "an output that fails gets exit 3, and leaves all as it was") {
  check_fails("earshot render s.json -o nowhere/s.wav", 3, "the folder nowhere does not exist");
  check_fails("earshot render s.json --trace nowhere/t.csv", 3,
              "the folder nowhere does not exist");
  check_fails("ulimit -f 100; earshot render s.json", 3, "cannot write s.wav: File too large");
  check_fails("ulimit -f 100; earshot render s.json -o s.flac", 3,
              "cannot write s.flac: File too large");
  check_fails("ulimit -f 1; earshot render s.json -o s.flac --duration 0.05", 3,
              "cannot write s.flac");
  check_fails("earshot render s.json -o /dev/full", 3, "No space left on device");
  check_fails("earshot render s.json -o - | head -c 100", 3, "the reader closed the pipe");
}

TEST_CASE_FIXTURE(EarlierOutput, "an interrupted render leaves all as it was") {
  // The trace's first bytes show that the render is under way.
  const std::string script = R"(set -m; mkfifo ../trace; earshot render s.json --trace ../trace &
      exec 3< ../trace; rm ../trace; head -c 1 <&3; kill -SIGNAL %1; cat <&3 >/dev/null; wait $!)";
  const auto with = [&](const char* signal) {
    return std::string(script).replace(script.find("SIGNAL"), 6, signal);
  };
  check_fails(with("INT"), 130, "interrupted");
  check_fails(with("TERM"), 143, "interrupted");
  check_fails(with("KILL"), 137, "");
}

}  // namespace
}  // namespace earshot::test
