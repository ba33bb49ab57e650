#include "support/sandbox.h"

namespace earshot::test {
namespace {

/// Runs a script that starts one job, and gives that job's status.
Outcome run_job(const Sandbox& sandbox, const std::string& script) {
  return sandbox.run("set -m; " + script + "; wait $!");
}

/// Earshot gives up on a tidy ending two seconds after a signal, by an alarm. Without the alarm, a
/// busy machine cannot change which ending a test sees.
constexpr const char* kPatientEarshot = "env --block-signal=ALRM earshot";

/// Each file's name and hash, hidden ones too.
std::string snapshot(const Sandbox& sandbox) {
  return sandbox.must("find . -type f -exec md5sum {} + | sort -k2");
}

/// A scene of many stems whose earlier outputs are there, but for the first stem. The last stem is
/// a pipe, which holds the render when all the others have been written.
struct ManyStems : Sandbox {
  ManyStems() {
    std::string sources = R"({"name": "first"})";
    for (int i = 0; i < 200; ++i) sources += ", {}";
    write("s.json",
          splice(R"({"output": {"duration": 0.25}, "defaults": {"sound": {"signal": "sine"}},
        "sources": [$, {"name": "last"}]})",
                 sources));
    must(
        "earshot render s.json --stems stems --trace t.csv --duration 0.01\n"
        "rm stems/first.wav stems/last.wav; mkfifo stems/last.wav");
    before = snapshot(*this);
  }

  [[nodiscard]] Outcome render_and(const std::string& action, int open_files = 40) const {
    return run_job(*this,
                   splice(
                       R"(ulimit -n $; $ render s.json --stems stems --trace t.csv --threads 1 &
        exec 3< stems/last.wav; $; cat <&3 >/dev/null)",
                       open_files, kPatientEarshot, action));
  }

  std::string before;
};

TEST_CASE_FIXTURE(ManyStems, "a signal among the stems changes no file, and leaves none") {
  for (const auto& [signal, status] : {std::pair{"INT", 130}, {"TERM", 143}}) {
    const Outcome outcome = render_and(splice("kill -$ %1", signal));
    CHECK(outcome.status == status);
    CHECK_CONTAINS(outcome.err, "interrupted; no earlier file was changed");
    CHECK(snapshot(*this) == before);
  }
  CHECK(render_and("kill -KILL %1", 1024).status == 137);
  CHECK(snapshot(*this) == before);
}

TEST_CASE_FIXTURE(ManyStems, "if the last file cannot take its place, the earlier ones come back") {
  const Outcome outcome = render_and("mv s.wav kept; mkdir s.wav");
  CHECK(outcome.status == 3);
  CHECK_CONTAINS(outcome.err, "cannot write s.wav: Is a directory\n");
  must("rmdir s.wav; mv kept s.wav");
  CHECK(snapshot(*this) == before);

  CHECK(render_and("true").status == 0);
  // A quarter of a second of stereo floats is 96,000 bytes.
  CHECK(must("find . -name '*.wav' -size +96000c | wc -l; find . -name '.e*'") == "202\n");
}

TEST_CASE_FIXTURE(ManyStems, "a stem that fails takes the other outputs with it") {
  const Outcome outcome = run(
      "rm stems/last.wav; mkdir stems/last.wav; earshot render s.json --stems stems --trace t.csv");
  CHECK(outcome.status == 3);
  CHECK_CONTAINS(outcome.err, "cannot write stems/last.wav: it is a folder");
  CHECK(run("ulimit -f 10; earshot render s.json --stems new").status == 3);
  CHECK(snapshot(*this) == before);
  CHECK(listing() == "s.json s.wav stems t.csv");
}

struct ThreeScenes : Sandbox {
  ThreeScenes() {
    for (const char* name : {"a", "b", "c"}) write(splice("in/$.json", name), scene(0.1));
  }

  static std::string scene(double duration) {
    return splice(R"({"defaults": {"sound": {"signal": "sine", "duration": $}},
        "sources": [{"name": "x"}, {"name": "y"}]})",
                  duration);
  }

  /// Scene b comes through a pipe, so the signal arrives when a is done and b has begun.
  [[nodiscard]] Outcome interrupt_at_second(const std::string& command) const {
    return run_job(*this, splice(R"(mv in/b.json ..; mkfifo in/b.json; $ $ --threads 1 &
        exec 3> in/b.json; kill -INT %1; cat ../b.json >&3; exec 3>&-)",
                                 kPatientEarshot, command));
  }
};

TEST_CASE_FIXTURE(ThreeScenes, "an interrupted batch says how far it came") {
  const Outcome outcome = interrupt_at_second("render in --out-dir out --traces --stems out -q");
  CHECK(outcome.status == 130);
  CHECK_CONTAINS(outcome.err, "interrupted; 1 of 3 scenes rendered, and no file of the rest");
  CHECK(must("cd out; find . -mindepth 1 | LC_ALL=C sort | xargs") ==
        "./a ./a.trace.csv ./a.wav ./a/x.wav ./a/y.wav\n");
}

TEST_CASE_FIXTURE(ThreeScenes, "a batch that is stuck ends all the same, and owns to its changes") {
  const Outcome outcome = run_job(*this, R"(rm in/b.json; mkfifo in/b.json
      earshot render in --out-dir out --threads 1 & exec 3> in/b.json; kill %1)");
  CHECK(outcome.status == 143);
  CHECK_CONTAINS(outcome.err, "interrupted; finished scenes have their new files");
  CHECK(must("ls -A out") == "a.wav\n");
}

TEST_CASE_FIXTURE(ThreeScenes, "an interrupted update lists the goldens that it changed") {
  must("earshot verify --update in; cp -r in old; sed -i s/0.1/0.2/ in/*.json");
  const Outcome outcome = interrupt_at_second("verify --update in");
  CHECK(outcome.status == 130);
  CHECK(outcome.out ==
        "updated in/a.json\n  wrote in/a.wav\n  wrote in/a.trace.csv\n  wrote in/a.inputs\n"
        "  defaults.sound.duration was 0.1, is 0.2\n"
        "  source \"x\": heard at 0.100 s with a gain of 0.00 dB, where it was silent\n"
        "  source \"y\": heard at 0.100 s with a gain of 0.00 dB, where it was silent\n"
        "  the length was 0.100 s, is 0.200 s\n"
        "  the mix: 0.07 dBFS at 0.140 s in channel 0, where it was silent\n");
  CHECK_CONTAINS(outcome.err, "interrupted; 1 golden updated, as listed, and no other file");
  must("diff -r -x '*.json' -x 'a.*' in old; earshot verify in/a.json");
}

TEST_CASE_FIXTURE(ThreeScenes, "a golden is updated whole or not at all") {
  must(
      "earshot verify --update in; rm in/b.inputs; mkdir in/b.inputs; cp -r in old\n"
      "sed -i s/0.1/0.2/ in/*.json");
  const Outcome outcome = run("earshot verify --update in");
  CHECK(outcome.status == 3);
  CHECK_CONTAINS(outcome.err, "cannot write in/b.inputs: it is a folder; 2 goldens updated");
  CHECK_CONTAINS(outcome.out, "updated in/c.json");
  must("diff -r -x '*.json' -x '[ac].*' in old");
}

TEST_CASE_FIXTURE(ThreeScenes, "only a scene with all the outputs asked for is skipped") {
  const auto resume = [this](const std::string& options) {
    return run("earshot render in --out-dir out --skip-existing " + options).err;
  };
  CHECK_CONTAINS(resume(""), "3 rendered, 0 skipped");
  for (const char* more : {"--traces", "--traces --stems stems"}) {
    CHECK_CONTAINS(resume(more), "3 rendered, 0 skipped");
    CHECK_CONTAINS(resume(more), "0 rendered, 3 skipped");
  }
  must("rm out/a.trace.csv stems/b/y.wav");
  CHECK_CONTAINS(resume(""), "0 rendered, 3 skipped");
  CHECK_CONTAINS(resume("--traces --stems stems"), "2 rendered, 1 skipped");
  must("test -f out/a.trace.csv; test -f stems/b/y.wav");
}

TEST_CASE_FIXTURE(ThreeScenes, "an output link is written through, even before its file exists") {
  must(R"(mkdir store; ln -s hop a.wav; ln -s store/real.wav hop; ln -s store/t.csv t.csv
      ln -s ../store/golden.wav in/a.wav; earshot render in/a.json --trace t.csv
      earshot verify --update in; test -L a.wav -a -L hop -a -L t.csv -a -L in/a.wav
      cmp store/real.wav store/golden.wav; cmp store/t.csv in/a.trace.csv)");
  must("ln -s store/out out; earshot render in --out-dir out; cmp store/out/a.wav a.wav");
  for (const auto& [target, cause] : {std::pair{"nowhere/x.wav", "nowhere does not exist"},
                                      {"bad.wav", "Too many levels"},
                                      {"new.csv", "two results would go to"}}) {
    CHECK_CONTAINS(
        run(splice("ln -sfn $ bad.wav; earshot render in/a.json -o bad.wav --trace new.csv",
                   target))
            .err,
        cause);
    must("test -L bad.wav -a ! -e new.csv");
  }
}

}  // namespace
}  // namespace earshot::test
