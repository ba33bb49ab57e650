#include "support/scenes.h"

namespace earshot::test {
namespace {

std::string with_source(const std::string& members, const std::string& rest = "") {
  return diagnose(splice(R"({"sources": [{"name": "car", "sound": {"signal": "sine"}, $}], $})",
                         members, rest));
}

TEST_CASE("a fault is given with file, line, path, cause and fix") {
  CHECK(diagnose(R"({ // a comment
  "sources": [
    {"sound": {"signal": "sine"}}, /* another,
    over two lines */
    {"sound": {"signal": "sine"},
     "postion": [0, 0, 1]}
  ]
})") == "s.json:6:6: error: sources[1].postion: unknown key `postion`: did you mean `position`?\n");
}

TEST_CASE("a deep value has its whole path, with keys as they are spelled") {
  CHECK_CONTAINS(diagnose(R"({"sources": [{"name": "car", "sound": {"signal": "sine"}}], "events": [
      {"at": 0, "source": "car", "do": "play"},
      {"description": "up", "at": 1, "source": "car",
       "SET": {"position": {"keys": [[0, [0, 0, 0]], [1, [0, 0, "high"]]]}}}]})"),
                 "error: events[1].SET.position.keys[1][1][2]: expected a number");
}

TEST_CASE("keys after a faulty one are still read, and a duplicate names the first") {
  const std::string text = with_source("\"colour\": 1, \"gain\": 1,\n\"GAIN\": 2, \"pitch\": 0");
  CHECK_CONTAINS(text, "sources[0].colour: unknown key");
  CHECK_CONTAINS(text, "sources[0].GAIN: duplicate key `gain`, first given on line 1");
  CHECK_CONTAINS(text, "sources[0].pitch: 0 is out of range");
}

TEST_CASE("sounds that are defined in place are one sound if their definitions mean the same") {
  const scene::Scene scene = load(R"({"sounds": {"sine-2": {"signal": "impulse"}}, "sources": [
      {"sound": {"signal": "sine", "duration": 0.01}},
      {"sound": {"signal": "sine", "duration": {"frame": 480}}},
      {"sound": {"DURATION": 1e-2, "signal": "sine", "description": "the first again"}},
      {"sound": {"signal": "sine", "duration": 0.02}},
      {"sound": {"signal": "sine", "duration": {"frame": 480}}}]})")
                                 .scene;
  std::vector<std::string> names;
  names.reserve(scene.sources.size());
  for (const scene::Source& source : scene.sources)
    names.push_back(scene.sounds[*source.sounds.begin()].name);
  CHECK(names == std::vector<std::string>{"sine", "sine-3", "sine", "sine-4", "sine-3"});
  // The first two are spelled differently, but share their samples.
  CHECK(scene.sources[0].clips == scene.sources[1].clips);
}

TEST_CASE("all faults come at once, in file order") {
  const std::string text = diagnose(R"({"events": [{"at": 1, "source": "cra", "do": "play"}],
      "sources": [{"name": "car", "sound": "hron", "pitch": 0}],
      "sounds": {"horn": {"signal": "sine"}}, "output": {"rate": 44.1}})");
  CHECK(text ==
        "s.json:1:23: error: events[0].source: unknown source `cra`: did you mean `car`?\n"
        "s.json:2:35: error: sources[0].sound: unknown sound `hron`: did you mean `horn`?\n"
        "s.json:2:52: error: sources[0].pitch: 0 is out of range: it must be more than 0\n"
        "s.json:3:58: error: output.rate: 44.1 is out of range: it must be from 1000 to 768000\n");
}

TEST_CASE("a mistake in the JSON gets the fix for that mistake") {
  for (const auto& [members, fix] : std::initializer_list<std::pair<const char*, const char*>>{
           {R"("gain": 1 /* loud)", "has no */"},
           {R"("gain": 1 # loud)", "a comment begins with //"},
           {R"("gain": -6 dB)", "with a unit or with spaces goes in quotes"},
           {R"("gain": .5)", "write numbers as in 0.5"},
           {R"("gain": +1)", "write numbers as in 0.5"},
           {R"("gain": 01)", "write numbers as in 0.5"},
           {R"("gain" = 1)", "followed by one colon"},
           {R"("gain": )", "a value is missing"},
           {"\"gain\":\u00A01", "no-break space"},
           {R"("looping": True)", "write true, false or null"},
           {R"("position": [1, 2, 3)", "the brackets do not pair up"},
           {R"("position": [1 2, 3])", "is a comma missing"},
           {R"("gain": 1, 'pitch': 2)", "sources[0]: this is not valid JSON"},
           {R"("gain": 1, pitch: 2)", "straight double quotes"}}) {
    CHECK_CONTAINS(with_source(members), fix);
  }
}

TEST_CASE("each kind of fault has its own message") {
  CHECK_CONTAINS(diagnose("{\"sources\": [\n{\"gain\": 1\n\"pitch\": 2}]}"),
                 "s.json:3:1: error: sources[0]");
  CHECK_CONTAINS(diagnose("{\"sources\": [\n{\"gain\": 1\n\"pitch\": 2}]}"), "is a comma missing");
  CHECK_CONTAINS(diagnose(R"({"sources": [)"), "a closing bracket or quote is missing");
  CHECK_CONTAINS(diagnose(" // nothing"), "the file is empty");
  CHECK_CONTAINS(diagnose("```json\n{}\n```"), "remove the ``` lines");
  CHECK_CONTAINS(with_source(R"("gain": NaN)"), "cannot be NaN or Infinity");
  CHECK_CONTAINS(diagnose("[]"), "expected an object");
  CHECK_CONTAINS(diagnose("{}"), "`sources` is missing");
  CHECK_CONTAINS(diagnose(std::string(100000, '[')), "nest deeper than the limit");
  CHECK_CONTAINS(diagnose(R"({"version": 3, "new": 1})"), "reads scene versions 1 to 2, not 3");
  CHECK_CONTAINS(diagnose(R"({"sources": [{}]})"), "the source has no sound");
  CHECK_CONTAINS(diagnose(R"({"sources": [{"sound": "a.wav"}]})"), R"(write {"file": "a.wav"})");
  CHECK_CONTAINS(diagnose(R"({"sources": [{"sound": {"file": "a\new.wav"}}]})"),
                 "control character");
  CHECK_CONTAINS(
      diagnose(
          R"({"sources": [{"queue": [{"signal": "sine"}, {"signal": "sine", "rate": 8000}]}]})"),
      "sources[0].queue[1]: this sound has 1 channel at 8000 Hz");
  CHECK_CONTAINS(
      diagnose(
          R"({"defaults": {"sound": {"signal": "sine"}}, "sources": [{"name": "a"}, {"name": "a"}]})"),
      "sources[1].name: sources[0] is already named `a`");
  CHECK_CONTAINS(with_source(R"("gain": 1, "Gain": 2)"), "duplicate key `gain`");
  CHECK_CONTAINS(with_source(R"("gain": -6)"), R"(write "-6 dB")");
  CHECK_CONTAINS(with_source(R"("gain": 1e999)"), "number overflow");
  CHECK_CONTAINS(with_source(R"("loop": true)"), "did you mean `looping`?");
  CHECK_CONTAINS(with_source(R"("looping": true)"), "`car` loops and never ends");
  CHECK_CONTAINS(with_source(R"("position": [1, 2])"),
                 "expected three numbers, [x, y, z], but found a list of 2");
  CHECK_CONTAINS(with_source(R"("pitch": {"keys": [[1, 1], [0, 1]]})"),
                 "pitch.keys[1]: time goes backwards");
  CHECK_CONTAINS(with_source(R"("cone_outer_gain": {"keys": [[0, 2]]})"),
                 "keys[0][1]: 2 is out of range");
  CHECK_CONTAINS(with_source(R"("position": {"orbit": {"radius": 1, "period": 0}})"),
                 "cannot be 0");
  CHECK_CONTAINS(with_source(R"("start": 2, "stop": 1)"), "`stop` is before `start`");
  CHECK_CONTAINS(with_source(R"("start": 1e9)"), "past the limit of 48 hours");
  CHECK_CONTAINS(with_source(R"("offset": 1)"), "not inside the sound");
  CHECK_CONTAINS(with_source(R"("distance_model": "inverse clamped")"),
                 "did you mean `inverse_clamped`?");
  CHECK_CONTAINS(with_source(R"("\u001b[2J": 1)"), "unknown key `\\x1b[2J`");
}

TEST_CASE("faults in events, the listener and expectations are found") {
  const auto with = [](const std::string& rest) { return with_source("", rest); };
  CHECK_CONTAINS(with(R"("events": [{"at": 0, "do": "play"}])"), "an event has one target");
  CHECK_CONTAINS(with(R"("events": [{"at": 0, "listener": true, "do": "play"}])"),
                 "only a source can");
  CHECK_CONTAINS(with(R"("events": [{"source": "car", "do": "play"}])"), "`at` is missing");
  CHECK_CONTAINS(with(R"("events": [{"at": 0, "world": true, "set": {"pitch": 2}}])"),
                 "unknown key `pitch`");
  CHECK_CONTAINS(with(R"("listener": {"orientation": {"at": [0, 1, 0]}})"), "parallel");
  CHECK_CONTAINS(with(R"("expect": [{"at": 0, "source": "car", "state": "on"}])"),
                 "unknown state `on`");
}

TEST_CASE("the classic traps get a warning, and a plain scene gets none") {
  CHECK(with_source(R"("position": [1, 2, 3])").empty());
  CHECK_CONTAINS(with_source(R"("distance_model": "linear")"),
                 "warning: sources[0]: `car` has a linear model and no `max_distance`");
  CHECK_CONTAINS(with_source(R"("gain": "+6 dB")"), "`max_gain` holds it");
  CHECK_CONTAINS(with_source(R"("reference_distance": 0)"), "`reference_distance` of 0");
  CHECK_CONTAINS(with_source(R"("cone_inner_angle": 30)"), "no `direction`");
  CHECK_CONTAINS(with_source("", R"("events": [{"at": 3, "source": "car", "do": "stop"}])"),
                 "warning: events[0]: the event at 3 s is after the end at 1 s");
}

TEST_CASE("a key past 48 hours is refused where the end waits for it, and is otherwise played") {
  const std::string slow = R"("pitch": {"keys": [[0, 1e-6], [200000, 2e-6]]})";
  CHECK_CONTAINS(with_source(slow), "error: sources[0]: `car` has a key of `pitch` at 200000 s");
  for (const std::string& text :
       {with_source(slow, R"("output": {"duration": 1})"), with_source(slow + R"(, "stop": 1)"),
        with_source(R"("pitch": {"keys": [[0, 1], [200000, 2]]})")}) {
    CHECK_CONTAINS(text, "warning: sources[0].pitch.keys: the key at 200000 s is past the limit");
    CHECK(!contains(text, "error"));
  }
  const Signal fade = render_mono(
      R"("sources": [{"sound": {"signal": "constant"}, "gain": {"keys": [[0, 1], [200000, 0]]}}])");
  CHECK(fade.at(24000) == doctest::Approx(1 - 0.5 / 200000).epsilon(1e-7));
}

TEST_CASE("other spellings of a scene give the same sound") {
  const auto plain = render(R"({"world": {"distance_model": "exponent"}, "sources": [
      {"sound": {"signal": "noise", "duration": 0.01}, "gain": 0.1, "position": [-2, 0, 0], "relative": true}]})");
  const auto loose =
      render(R"({"$schema": "x.json", "Description": "a // b, ]", /* c */ "VERSION": "1",
      "World": {"distance_model": "al_exponent_distance",}, "defaults": {"gain": 1, "relative": "true"},
      "sounds": {"description": "text", "n": {"Signal": "NOISE", "duration": {"frame": 480}}},
      "sources": [{"sound": "n", "gain": "-20dB", "position": {"azimuth": "90", "distance": 2}}, // last
      ],})");
  CHECK(loose.interleaved == audible(plain.interleaved));
}

TEST_CASE("sources without a name get one that no other has") {
  const auto program = load(
      R"({"defaults": {"sound": {"signal": "sine"}}, "sources": [{}, {"name": "source1"}, {}]})");
  CHECK(text::names_in(program.scene.sources) ==
        std::vector<std::string_view>{"source1_", "source1", "source3"});
}

}  // namespace
}  // namespace earshot::test
