#include "support/random_scene.h"
#include "support/sandbox.h"

namespace earshot::test {
namespace {

struct Scenes : Sandbox {
  Scenes() {
    for (int i = 0; i < 9; ++i) write(splice("in/$/s$.json", i % 2, i), random_scene(i, 3));
  }
};

TEST_CASE_FIXTURE(
    Scenes, "a batch mirrors its folders, with the bytes of single renders and their hashes") {
  const std::string lines = must("earshot render in --out-dir out --json --traces --stems stems");
  must(
      "earshot render in/1/s5.json --trace t.csv; cmp s5.wav out/1/s5.wav; cmp t.csv "
      "out/1/s5.trace.csv; test -f stems/1/s5/s2.wav");
  CHECK(std::ranges::count(lines, '\n') == 9);
  CHECK_CONTAINS(lines, splice(R"("sha256": "$")", must("sha256sum s5.wav").substr(0, 64)));
}

TEST_CASE_FIXTURE(Scenes, "one bad scene does not stop the rest") {
  write("in/0/bad.json", R"({"sorces": []})");
  const Outcome outcome = run("earshot render in --out-dir out --json");
  CHECK(outcome.status == 2);
  CHECK_CONTAINS(outcome.err, "9 rendered, 0 skipped, 1 failed");
  CHECK_CONTAINS(
      outcome.out,
      R"({"scene": "in/0/bad.json", "output": "out/0/bad.wav", "status": "failed", "error": ")");
}

TEST_CASE_FIXTURE(Scenes,
                  "two scenes that would write one file are refused, and so is another's input") {
  must("cp in/0/s0.json in/1/s0.json");
  CHECK_CONTAINS(run("earshot render in/0 in/1 --out-dir out").err, "would both write out/s0.wav");
  CHECK(listing() == "in");
  must("rm in/1/s0.json; sox -n in/0/s2.wav synth 0.1 sine 440; cp in/0/s2.wav kept.wav");
  write("in/z.json", R"({"sources": [{"sound": {"file": "0/s2.wav"}}]})");
  CHECK_CONTAINS(run("earshot render in --out-dir in").err, "in/0/s2.wav is an input");
  must("cmp kept.wav in/0/s2.wav");
}

TEST_CASE_FIXTURE(Scenes,
                  "shards under GNU parallel give the bytes of one process, each scene once") {
  must(
      "export HOME=$PWD; earshot render in --out-dir one -q\n"
      "parallel earshot render in --out-dir many --shard {}/3 --skip-existing --threads 1 --json "
      "::: 1 2 3 > log; diff -r one many");
  CHECK(must("grep -c rendered log; wc -l < log") == "9\n9\n");
  CHECK_CONTAINS(run("rm many/0/s4.wav; earshot render in --out-dir many --skip-existing").err,
                 "1 rendered, 8 skipped");
  CHECK(run("earshot render in --out-dir many --shard 0/3").status == 2);
}

}  // namespace
}  // namespace earshot::test
