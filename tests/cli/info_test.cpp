// `earshot info`. The expected figures come from OpenAL's formulas.

#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "support/sandbox.h"

namespace earshot::test {
namespace {

using nlohmann::json;

struct Info : Sandbox {
  json of(const std::string& scene, const std::string& arguments = "") {
    write("s.json", scene);
    return json::parse(must("earshot info s.json --json " + arguments));
  }

  /// Such as "not_placed music, clipping".
  std::string findings(const std::string& scene, const std::string& arguments = "") {
    const json info = of(scene, arguments);
    std::string all;
    for (const json& finding : info["findings"]) {
      all += (all.empty() ? "" : ", ") + finding["kind"].get<std::string>();
      if (finding["sound"].is_string()) all += " " + finding["sound"].get<std::string>();
    }
    return all;
  }

  void make_sounds() {
    must(R"(make() { ffmpeg -v error -f lavfi -i "aevalsrc=$2:s=8000:d=0.1" -c:a pcm_f32le $1.wav; }
            make shot 0.25; make step 0.125; make music '0.125|0.125')");
  }
};

void check_extent(const json& extent, double least, double most, double within = 1e-6) {
  REQUIRE(extent.is_array());
  CHECK(std::abs(extent[0].get<double>() - least) <= within);
  CHECK(std::abs(extent[1].get<double>() - most) <= within);
}

/// A take of one second at 8 kHz, with the source `a`.
std::string take_of(const std::string& calls, const std::string& more = "") {
  return R"({"output": {"rate": 8000, "layout": "mono"},)" + more +
         R"("calls": [{"at": 0, "source": "a", "do": "create"},)" + calls + R"({"at": 1}]})";
}

std::string play_on_a(const std::string& at, const std::string& sound, const std::string& set) {
  const std::string call = R"({"source": "a", "at": )" + at;
  return call + R"(, "set": {)" + set + "}}," + call + R"(, "do": "load", "sounds": [{"file": ")" +
         sound + R"(.wav"}]},)" + call + R"(, "do": "play"},)";
}

TEST_CASE_FIXTURE(Info, "info gives each sound's plays, distances, levels and settings") {
  const json info = of(R"({"output": {"rate": 8000, "layout": "mono", "duration": 2},
      "buses": {"far": {"gain": 0.5}},
      "sounds": {"hum": {"signal": "constant", "amplitude": 0.5, "duration": 0.25}, "spare": {"signal": "sine"}},
      "sources": [
      {"sound": "hum", "start": [0.5, 1], "position": [0, 0, -2]},
      {"sound": "hum", "start": 0.25, "position": [0, 0, -5], "rolloff_factor": 2, "bus": "far"}]})");
  const json& hum = info["sounds"][0];
  CHECK(hum["name"] == "hum");
  CHECK(hum["length"] == 0.25);
  CHECK(hum["plays"] == 3);
  CHECK(hum["first"] == 0.25);
  CHECK(hum["last"] == 1);
  CHECK(hum["time_played"] == 0.75);
  check_extent(hum["distance"], 2, 5);
  check_extent(hum["distance_gain"], 1.0 / 9, 0.5);
  check_extent(hum["gain"], 0.5 / 9, 0.5);
  CHECK(hum["peak"] == 0.25);
  REQUIRE(hum["attenuation"].size() == 1);
  CHECK(hum["attenuation"][0]["model"] == "inverse_clamped");
  check_extent(hum["attenuation"][0]["rolloff_factor"], 1, 2);
  CHECK(info["sounds"][1]["plays"] == 0);
  CHECK(info["peak"] == 0.25);
  CHECK(info["findings"].empty());
  CHECK(must("earshot info s.json") ==
        "s.json: 3 plays of 1 sound in 2.000 s\n"
        "sound  length  channels  plays  first  last      distance        gain dB  peak dBFS  "
        "attenuation\n"
        "hum      0.25         1      3   0.25  1.00  2.00 to 5.00  -25.1 to -6.0      -12.0  "
        "inverse_clamped, reference_distance 1, rolloff_factor 1 to 2\n"
        "never played: spare\n"
        "the mix peaks at -12.0 dBFS\n");
}

TEST_CASE_FIXTURE(Info,
                  "a pause, a seek and a loop are no new play, but each draw and overlap is") {
  const json info =
      of(R"({"output": {"rate": 8000, "duration": 3}, "world": {"distance_delay": true},
      "sounds": {"loop": {"signal": "sine", "duration": 0.1}, "x": {"signal": "noise", "duration": 0.3},
                 "y": {"signal": "noise", "duration": 0.3, "seed": 2}, "z": {"signal": "impulse", "duration": 0.001},
                 "p": {"signal": "sine", "duration": 0.5}, "q": {"signal": "noise", "duration": 0.25}},
      "sources": [
      {"name": "l", "sound": "loop", "looping": true, "stop": 2},
      {"sound": {"one_of": ["x", "y"]}, "overlap": true, "start": [0, 0.1, 0.2, 0.3, 0.4, 0.5],
       "position": {"keys": [[0, [0, 0, -200]], [3, [0, 0, -20]]]}},
      {"sound": "z", "start": 1, "position": [343.3, 0, 0]},
      {"queue": ["p", "q"]}],
      "events": [{"at": 0.5, "source": "l", "do": "pause"}, {"at": 1, "source": "l", "do": "play"},
                 {"at": 1.5, "source": "l", "set": {"offset": 0.05}}]})");
  std::map<std::string, json> sounds;
  for (const json& sound : info["sounds"]) sounds[sound["name"].get<std::string>()] = sound;
  CHECK(sounds["loop"]["plays"] == 1);
  CHECK(sounds["loop"]["time_played"].get<double>() == doctest::Approx(1.5).epsilon(0.01));
  CHECK(sounds["x"]["plays"] == 3);  // one_of never repeats at once
  CHECK(sounds["y"]["plays"] == 3);
  CHECK(sounds["z"]["first"] == 2);
  CHECK(sounds["p"]["plays"] == 1);
  CHECK(sounds["q"]["plays"] == 1);
  CHECK(sounds["q"]["first"].get<double>() == doctest::Approx(0.5).epsilon(0.02));
}

TEST_CASE_FIXTURE(Info, "info follows tracks, distance curves and other engines' attenuation") {
  const json info = of(R"({"output": {"rate": 8000},
      "defaults": {"sound": {"signal": "constant", "amplitude": 0.1}, "position": [0, 0, -20]}, "sources": [
      {"rolloff_factor": {"keys": [[0.2, 1], [0.25, 3], [0.3, 1]]}},
      {"distance_curve": {"keys": [[0, 1], [40, 0]]}},
      {"attenuation": {"engine": "godot", "model": "inverse_square", "unit_size": 10}}]})");
  const json& sound = info["sounds"][0];
  check_extent(sound["attenuation"][0]["rolloff_factor"], 1, 3, 0.1);
  CHECK(sound["attenuation"][1]["model"] == "distance_curve");
  CHECK(sound["attenuation"][2]["model"] == "godot inverse_square");
  check_extent(sound["attenuation"][2]["unit_size"], 10, 10);
  CHECK(sound["distance_gain"][1] == 0.5);
}

TEST_CASE_FIXTURE(Info, "a pooled source's plays go to their sounds, with the take's overrides") {
  make_sounds();
  const json info = of(
      take_of(play_on_a("0", "shot", R"("position": [0, 0, -4])") + play_on_a("0.25", "step", "") +
                  play_on_a("0.5", "shot", R"("position": [0, 0, -2])"),
              R"("sounds": {"gun": {"file": "shot.wav", "set": {"rolloff_factor": 3}}},)"));
  CHECK(info["sounds"][0]["name"] == "gun");
  CHECK(info["sounds"][0]["plays"] == 2);
  check_extent(info["sounds"][0]["gain"], 0.1, 0.25);
  CHECK(info["sounds"][1]["name"] == "step");
  check_extent(info["sounds"][1]["gain"], 0.25, 0.25);
}

TEST_CASE_FIXTURE(Info, "info finds a stereo sound that is given a position, and spares music") {
  make_sounds();
  const auto music_with = [&](const std::string& set, const std::string& more = "") {
    return findings(take_of(play_on_a("0", "music", set), more));
  };
  CHECK(music_with(R"("position": [0, 0, -9])") == "not_placed music");
  CHECK(music_with(R"("position": [1, 0, 0], "relative": true)") == "not_placed music");
  CHECK(music_with(R"("position": [0, 0, -1], "relative": true)").empty());
  CHECK(music_with(R"("position": [0, 0, -9], "spatialize": 1)").empty());
  const std::string roaming = R"("listener": {"position": [50, 0, 0]},)";
  CHECK(music_with("", roaming).empty());
  CHECK(music_with(R"("position": [50, 0, 0])", roaming).empty());
  // The position is left over from the source's last sound.
  CHECK(findings(take_of(play_on_a("0", "shot", R"("position": [0, 0, -9])") +
                         play_on_a("0.5", "music", "")))
            .empty());
}

TEST_CASE_FIXTURE(Info, "info finds a sound that is never audible, and says why") {
  const std::string scene = R"({"output": {"rate": 8000}, "effects": {"hall": {"type": "reverb"}},
      "sources": [{"name": "a", "sound": {"signal": "sine", "amplitude": 0.5, "duration": 0.2}, "position": [0, 0, -40]}]})";
  const auto message = [&](const std::string& arguments) {
    const json found = of(scene, arguments)["findings"];
    return found.size() == 1 && found[0]["kind"] == "inaudible"
               ? found[0]["message"].get<std::string>()
               : found.dump();
  };
  CHECK(message("") == "[]");
  CHECK_CONTAINS(message("--set world.distance_model=linear --set sources.a.max_distance=30"),
                 "no nearer than 40, and its distance_gain is at most -inf dB");
  CHECK_CONTAINS(message("--set sources.a.gain=0.001"), "its gain is at most -92.0 dB");
  CHECK_CONTAINS(message("--set sources.a.sound.amplitude=0.0001"), "samples peak at -80.0 dBFS");
  // The samples lose more than the distance does, but neither alone would be too much.
  CHECK_CONTAINS(message("--set sources.a.sound.amplitude=0.01"),
                 "its own samples peak at -40.0 dBFS, and its gain is at most -32.0 dB");
  // Only a tenth of the sound plays, and the rest might be louder.
  CHECK(message("--set sources.a.sound.amplitude=0.01 --duration 0.02") == "[]");
  CHECK(
      message(
          R"(--set 'sources.a.filter={"gain": 0}' --set 'sources.a.sends=[{"effect": "hall"}]')") ==
      "[]");
}

TEST_CASE_FIXTURE(Info, "info finds a sound that never attenuates, and spares the interface") {
  make_sounds();
  const auto shots = [&](const std::string& first, const std::string& second,
                         const std::string& more = "") {
    return findings(
        take_of(play_on_a("0", "shot", first) + play_on_a("0.5", "shot", second), more));
  };
  const std::string far = R"("position": [0, 0, -30])";
  const std::string near = R"("position": [0, 0, -2])";
  CHECK(shots(near, far).empty());
  for (const std::string fault : {R"("rolloff_factor": 0)", R"("reference_distance": 1000)",
                                  R"("max_distance": 1)", R"("min_gain": 1)", R"("gain": 100)"})
    CHECK_MESSAGE(shots(splice("$,$", near, fault), far) == "not_attenuated shot", fault);
  CHECK(shots(far, far, R"("world": {"distance_model": "none"},)") == "not_attenuated shot");
  CHECK(shots(R"("rolloff_factor": 0)", "", R"("listener": {"position": [50, 0, 0]},)").empty());
  CHECK(shots(R"("rolloff_factor": 0, "relative": true, "position": [1, 0, 0])", "").empty());
  CHECK(shots(far, far, R"("world": {"distance_model": "linear"},)") == "not_attenuated shot");
  CHECK_CONTAINS(must("earshot info s.json"), "rolloff_factor 1, and no max_distance");
  // The game works out the gain itself.
  CHECK(shots(near + R"(, "rolloff_factor": 0)", far + R"(, "gain": 0.1)").empty());
}

TEST_CASE_FIXTURE(Info, "the verdict on clipping is that of the mix itself") {
  const std::string scene =
      R"({"output": {"rate": 8000, "layout": "mono", "duration": 9}, "sources": [
      {"sound": {"signal": "constant", "amplitude": 0.75, "duration": 8}},
      {"name": "b", "sound": {"signal": "constant", "amplitude": -0.75}, "start": 6.5}]})";
  CHECK(findings(scene).empty());  // the two cancel
  const json loud = of(scene, "--set sources.b.sound.amplitude=0.75 --threads 1");
  CHECK(loud["clips_at"] == 6.5);
  CHECK(loud["findings"][0]["message"] ==
        "the mix clips: it first passes full scale at 6.500 s, and reaches +3.52 dBFS within a "
        "second");
  CHECK_CONTAINS(
      must("earshot info s.json --set sources.b.sound.amplitude=0.75 --set output.limiter=true"),
      "the mix would clip without its limiter");
}

}  // namespace
}  // namespace earshot::test
