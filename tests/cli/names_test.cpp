#include "support/sandbox.h"

namespace earshot::test {
namespace {

/// `names` are the insides of JSON strings.
std::string scene_of_names(const std::vector<std::string>& names) {
  std::string sources;
  for (const std::string& name : names)
    sources += splice(R"(${"name": "$"})", sources.empty() ? "" : ", ", name);
  return splice(R"({"defaults": {"sound": {"signal": "sine", "duration": 0.005}, "gain": 0.01},
      "sources": [$]})",
                sources);
}

TEST_CASE_FIXTURE(Sandbox, "a golden can be read whatever control characters its names have") {
  std::vector<std::string> names;
  for (int code = 0; code < 0xA0; code = code == 0x20 ? 0x7F : code + 1)
    names.push_back(fmt::format("\\u{0:04x}a\\u{0:04x}", code));
  write("golden/s.json", scene_of_names(names));
  must("earshot verify --update; earshot verify");
  CHECK(contains(read("golden/s.trace.csv"), std::string_view("\n0,\0a\0,", 7)));
  const Outcome outcome = run("sed -i 's/: 0.01/: 0.02/' golden/s.json; earshot verify");
  CHECK(outcome.status == 1);
  CHECK_CONTAINS(outcome.out, "gain differs");
  CHECK_FALSE(contains(outcome.out, "damaged"));
}

TEST_CASE_FIXTURE(Sandbox, "no two sources share a name in the trace, and others keep theirs") {
  write("s.json", scene_of_names({"'=1", "=1", "''=1", "'+2", "-3", "@a,b", "'@a,b"}));
  CHECK(must(R"(earshot render s.json --trace - | sed -n 's/^0,\(".*"\|[^,]*\),.*/\1/p')") ==
        "'''=1\n'=1\n''=1\n'+2\n'-3\n\"'@a,b\"\n\"''@a,b\"\n");
}

/// CSI, a right-to-left override, a line separator and an isolate, around a word that must stay.
constexpr const char* kSteering = "\xC2\x9B\xE2\x80\xAEv\xC3\xA9lo\xE2\x80\xA8\xE2\x81\xA7";
constexpr const char* kSpelledOut = "\\u009b\\u202ev\xC3\xA9lo\\u2028\\u2067";

struct SteeringText : Sandbox {
  SteeringText() {
    write(splice("golden/$.json", kSteering), scene_of_names({kSteering}));
    must("earshot verify --update; sed -i s/0.01/0.02/ golden/*.json");
  }

  /// Each `@` in the script stands for the text.
  void check_spelled_out(std::string script) const {
    for (std::size_t at = 0; (at = script.find('@', at)) != std::string::npos;)
      script.replace(at, 1, kSteering);
    const Outcome outcome = run(script);
    const std::string all = outcome.out + outcome.err;
    CHECK_CONTAINS(all, kSpelledOut);
    for (const char* raw : {"\x9B", "\xE2\x80\xAE", "\xE2\x80\xA8", "\xE2\x81\xA7"})
      CHECK_MESSAGE(!contains(all, raw), script);
  }
};

TEST_CASE_FIXTURE(SteeringText, "no text of a user's can steer the terminal") {
  for (const char* script :
       {"earshot verify", "earshot verify --json", "earshot verify -q --report -",
        "earshot check golden", "earshot render golden --out-dir out --json", "earshot @",
        "earshot render golden/@.json --layout @", "earshot report golden/@.json -o -",
        "earshot check $'\\x9b'@",
        "script -qec 'earshot render golden/*.json -q --trace -' /dev/null",
        R"(echo '{"sources": [], "@": 1}' > s.json; earshot check s.json)",
        R"(echo '{"sources": "@"}' > s.json; earshot check s.json)",
        R"(printf '0,1\n1,@\n' > t.csv; echo '{"sources": [{"sound": {"signal": "sine"},
           "gain": {"csv": "t.csv"}}]}' > s.json; earshot check s.json)"}) {
    check_spelled_out(script);
  }
}

TEST_CASE_FIXTURE(SteeringText, "JSON and JUnit give such text back as it was") {
  CHECK(run("earshot verify --json --junit r.xml > r.json").status == 1);
  CHECK_FALSE(contains(read("r.xml") + read("r.json"), "\xE2\x80\xAE"));
  CHECK(must(R"py(python3 -X utf8 -c "
import json, xml.etree.ElementTree as tree
print(json.load(open('r.json'))['scene'], tree.parse('r.xml').find('.//testcase').get('name'))")py") ==
        splice("golden/$.json golden/$.json\n", kSteering, kSteering));
}

TEST_CASE_FIXTURE(Sandbox, "a sound's file name may have a direction mark") {
  write("s.json", R"({"sources": [{"sound": {"file": "a\u200f.wav"}}]})");
  CHECK(must("sox -n a\xE2\x80\x8F.wav synth 0.1 sine 440; earshot check s.json") ==
        "s.json: ok, 1 source, 0.100 s\n");
}

}  // namespace
}  // namespace earshot::test
