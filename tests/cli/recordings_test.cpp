#include <cmath>

#include "output/playhead.h"
#include "support/sandbox.h"

namespace earshot::test {
namespace {

constexpr const char* kSpeech = "/usr/share/sounds/alsa/Front_Center.wav";
constexpr const char* kTheme = "/usr/share/sounds/freedesktop/stereo/";

std::string one_sound(const std::string& sound, const std::string& output = R"("layout": "mono")") {
  return splice(R"({"output": {$}, "sources": [{"sound": {$}}]})", output, sound);
}

TEST_CASE_FIXTURE(Sandbox, "a still 16-bit recording comes out bit for bit") {
  write("s.json", one_sound(splice(R"("file": "$")", kSpeech)));
  const Signal original = decode(kSpeech).interleaved;
  for (const char* output : {"a.wav --format s16", "a.wav --format s24", "a.wav --format s32",
                             "a.wav", "a.flac --format s16", "a.flac", "a.rf64"}) {
    must(splice("earshot render s.json -o $", output));
    CHECK(decode(std::string(output).substr(0, std::string(output).find(' '))).interleaved ==
          original);
  }
  must(splice("earshot render s.json -o a.wav --format s16; cmp a.wav $", kSpeech));
}

TEST_CASE_FIXTURE(Sandbox,
                  "recordings of every kind sound in a moving scene, at their level and length") {
  for (const std::string& file :
       {std::string(kSpeech), kTheme + std::string("phone-outgoing-busy.oga"),
        kTheme + std::string("service-login.oga"), kTheme + std::string("suspend-error.oga"),
        kTheme + std::string("bell.oga"), kTheme + std::string("camera-shutter.oga")}) {
    CAPTURE(file);
    write("s.json", splice(R"({"sources": [{"sound": {"file": "$", "mono": true},
        "position": {"orbit": {"radius": 2, "period": 0.7}}}]})",
                           file));
    CHECK(run("earshot render s.json --quiet").err.empty());
    must(splice("sox -V1 $ -e float -b 32 peer.wav remix - rate -v 48000", file));
    const Audio out = decode("s.wav");
    const Audio peer = decode("peer.wav");
    CHECK(std::abs(out.frames() - peer.frames()) <= 1);
    const double level = rms(out.interleaved, 0, 2 * out.frames()) * std::sqrt(2);
    CHECK(std::abs(decibels(level / (0.5 * rms(peer.interleaved, 0, peer.frames())))) < 0.2);
  }
}

TEST_CASE_FIXTURE(Sandbox, "sox and ffprobe read every format without a warning") {
  write("s.json", splice(R"({"output": {"duration": {"frame": 40001}}, "sources": [
      {"sound": {"file": "$"}, "gain": 0.5, "position": {"keys": [[0, [-9, 0, -1]], [1, [9, 0, -1]]]}},
      {"sound": {"file": "$bell.oga"}, "gain": 0.5}]})",
                         kSpeech, kTheme));
  for (const char* layout : {"mono", "stereo"}) {
    for (const auto& [file, format] : {std::pair{"a.wav", "f32"},
                                       {"a.wav", "s16"},
                                       {"a.wav", "s24"},
                                       {"a.wav", "s32"},
                                       {"a.flac", "s16"},
                                       {"a.flac", "s24"}}) {
      const Outcome outcome =
          run(splice("earshot render s.json -q -o $ --format $ --layout $ && sox $ -n && "
                     "ffprobe -v warning $ && soxi -s $",
                     file, format, layout, file, file, file));
      CHECK(outcome.err == "");
      CHECK(outcome.out == "40001\n");
    }
  }
}

TEST_CASE_FIXTURE(Sandbox,
                  "a stereo sound is not placed, unless a channel or its mean is asked for") {
  must("sox -n -r 48000 -b 16 two.wav synth 0.1 sine 440 sine 1000");
  const Audio two = decode("two.wav");
  write("s.json", R"({"world": {"distance_delay": true},
      "sources": [{"sound": {"file": "two.wav"}, "position": [50, 0, 0], "velocity": [30, 0, 0]}]})");
  CHECK_CONTAINS(run("earshot render s.json").err, "its sound is stereo and is not placed");
  CHECK(decode("s.wav").interleaved == two.interleaved);

  const auto mean = [&](double i) {
    return (two.interleaved[2 * std::lround(i)] + two.interleaved[2 * std::lround(i) + 1]) / 2;
  };
  must("earshot render s.json --layout mono");
  CHECK(max_error(decode("s.wav").interleaved, 0, 4800, mean) == 0);
  write("s.json", one_sound(R"("file": "two.wav", "mono": true)"));
  must("earshot render s.json");
  CHECK(max_error(decode("s.wav").interleaved, 0, 4800, mean) == 0);
  write("s.json", one_sound(R"("capture": true, "fallback": "two.wav", "channel": 1)"));
  must("earshot render s.json");
  CHECK(decode("s.wav").interleaved == two.channel(1));
}

TEST_CASE_FIXTURE(Sandbox, "with no live input, a take seeks in a capture sound's fallback") {
  must("sox -n -r 48000 -c 1 -b 16 sweep.wav synth 0.1 sine 200-2000");
  output::Playhead take(load(splice(R"({"output": {"layout": "mono", "duration": 0.02},
      "sources": [{"name": "a", "sound": {"capture": true, "fallback": "$"}}],
      "events": [{"at": 0.01, "source": "a", "set": {"offset": 0.05}}]})",
                                    path("sweep.wav").string())),
                        {});
  Signal out(960);
  take.render(out);
  const Signal sweep = decode("sweep.wav").interleaved;
  CHECK(max_error(out, 480 + 64, 960,
                  [&](double frame) { return sweep[std::lround(frame) - 480 + 2400]; }) == 0);
}

TEST_CASE_FIXTURE(Sandbox, "a sound file that is missing, empty, damaged or cut short is named") {
  must(splice(
      R"(cp $ speech.wav; : > empty.wav; echo 'not a sound, but long enough to try' > text.wav
      head -c 20044 speech.wav > cut.wav
      ffmpeg -v error -f lavfi -i 'aevalsrc=if(eq(n\,9)\,0/0\,0):d=0.1' -c:a pcm_f32le nan.wav)",
      kSpeech));
  for (const auto& [file, message] :
       {std::pair{"speach.wav", "no such file; did you mean `speech.wav`?"},
        {"empty.wav", "the file is empty"},
        {"text.wav", "not a sound file"},
        {"nan.wav", "frame 9 is NaN"},
        {"cut.wav", "truncated: it ends after 10000 frames"}}) {
    write("s.json", one_sound(splice(R"("file": "$")", file)));
    const Outcome outcome = run("earshot check s.json");
    CHECK(outcome.status == (std::string(file) == "cut.wav" ? 0 : 2));
    CHECK_CONTAINS(outcome.err, message);
  }
}

}  // namespace
}  // namespace earshot::test
