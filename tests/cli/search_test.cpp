#include "support/sandbox.h"

namespace earshot::test {
namespace {

/// One golden in the folder that is searched, and one behind a link in it.
struct LinkedSuite : Sandbox {
  LinkedSuite() {
    for (const char* name : {"golden/near/a.json", "far/b.json"})
      write(name, R"({"sources": [{"sound": {"signal": "sine", "duration": 0.05}}]})");
    must("earshot verify --update golden far; ln -s ../far golden/linked");
  }

  /// Runs each command that searches folders.
  void check_searches(int status, const std::string& words, const std::string& before = "") const {
    for (const char* command : {"verify golden", "check golden", "render golden --out-dir out"}) {
      CAPTURE(command);
      const Outcome outcome = run(before + " earshot " + command);
      CHECK(outcome.status == status);
      CHECK_CONTAINS(outcome.out + outcome.err, words);
      CHECK_CONTAINS(outcome.out + outcome.err, "near/a.");
    }
  }
};

TEST_CASE_FIXTURE(LinkedSuite, "a linked folder is searched, so a golden in it can fail") {
  check_searches(0, "linked/b.");
  must("cmp out/linked/b.wav far/b.wav; sed -i s/0.05/0.06/ far/b.json");
  const Outcome outcome = run("earshot verify");
  CHECK(outcome.status == 1);
  CHECK_CONTAINS(outcome.out, "FAIL golden/linked/b.json");
}

TEST_CASE_FIXTURE(LinkedSuite, "cycles and second links add no scene, and rename none") {
  must(
      "ln -s near golden/alias; ln -s .. golden/near/up; ln -s ../golden far/back; ln -s .. "
      "golden/top");
  const Outcome outcome = run("earshot verify");
  CHECK(outcome.out == "ok golden/linked/b.json\nok golden/near/a.json\n2 passed, 0 failed\n");
  CHECK_CONTAINS(outcome.err, "golden/alias: warning: this is the folder golden/near,");
  CHECK_CONTAINS(outcome.err, "golden/near/up: warning: this is the folder golden,");
  CHECK_CONTAINS(outcome.err, "golden/top: warning: the link leads to a folder above golden");
  CHECK(must("earshot verify golden/ far golden/near ./far/b.json") ==
        "ok golden/near/a.json\nok far/b.json\n2 passed, 0 failed\n");
}

TEST_CASE_FIXTURE(LinkedSuite, "a link that leads nowhere is an error if it may hide scenes") {
  must("ln -s none golden/notes.txt");
  check_searches(0, "golden/notes.txt: warning: cannot follow the link to none");
  must("mv far gone");
  check_searches(2, "cannot follow the link to ../far: No such file");
  must("ln -sfn linked golden/linked");
  check_searches(2, "cannot follow the link to linked: Too many levels");
  must("rm golden/linked; ln -s none.json golden/c.json");
  check_searches(2, "cannot read golden/c.json");
}

TEST_CASE_FIXTURE(LinkedSuite, "an unreadable folder is an error, and the rest is still done") {
  // Root reads any folder, unless it gives that right up.
  const std::string as_user =
      must("id -u") == "0\n" ? "setpriv --bounding-set=-dac_override,-dac_read_search" : "";
  must("chmod 0 far");
  check_searches(2, "cannot search the folder: Permission denied", as_user);
  must("chmod 700 far");
}

TEST_CASE_FIXTURE(LinkedSuite, "check takes folders, and goes on after one with no scenes") {
  const Outcome outcome = run("mkdir empty; earshot check empty golden");
  CHECK(outcome.status == 2);
  CHECK(outcome.err == "earshot: there are no scenes (.json files) in empty\n");
  CHECK(outcome.out ==
        "golden/linked/b.json: ok, 1 source, 0.050 s\ngolden/near/a.json: ok, 1 source, 0.050 s\n");
}

TEST_CASE_FIXTURE(LinkedSuite, "a golden whose scene is gone fails, and a scene's input is none") {
  must("mv far/b.json far/b.JSON; cp far/b.wav golden/spare.wav");
  write("golden/path.trace.csv", "time,x,y,z\n0,1,0,0\n");
  write("golden/notes.inputs", "something else\n");
  CHECK(run("earshot verify").err.empty());

  must("rm far/b.JSON");
  for (const char* option : {"", "--update", "--junit results.xml"}) {
    const Outcome outcome = run(splice("earshot verify $", option));
    CHECK(outcome.status == 1);
    CHECK_CONTAINS(outcome.out, "FAIL golden/linked/b.json\n  the scene is gone");
    CHECK_CONTAINS(outcome.out, "delete b.wav, b.trace.csv, b.inputs\n1 passed, 1 failed");
  }
  CHECK_CONTAINS(read("results.xml"), R"(tests="2" failures="1")");

  // `render --trace` leaves such a pair too.
  const Outcome doubtful = run("mv far/b.inputs .; earshot verify");
  CHECK(doubtful.status == 0);
  CHECK_CONTAINS(doubtful.err, "its golden seems to be left: b.wav, b.trace.csv\n");

  write("golden/c.json", R"({"sources": [{"sound": {"file": "../far/b.wav"}}]})");
  CHECK(contains(run("mv b.inputs far; rm far/b.trace.csv; earshot verify --update").err,
                 "seems to be left: b.inputs\n"));
  must("earshot verify");
}

}  // namespace
}  // namespace earshot::test
