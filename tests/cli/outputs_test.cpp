#include <cmath>

#include "support/random_scene.h"
#include "support/sandbox.h"

namespace earshot::test {
namespace {

constexpr const char* kSine =
    R"({"sources": [{"sound": {"signal": "sine", "amplitude": 0.1, "duration": 0.1}, "position": [1, 0, 0]}]})";

TEST_CASE_FIXTURE(Sandbox, "files carry their layout's channel mask, and ambisonics none") {
  write("s.json", kSine);
  for (const auto& [layout, shown] : {std::pair{"quad", "4,quad"},
                                      {"5.1", "6,5.1"},
                                      {"7.1", "8,7.1"},
                                      {"ambix1", "4,unknown"},
                                      {"ambix3", "16,unknown"},
                                      {"7.1.4", "FL+FR+FC+LFE+BL+BR+SL+SR+TFL+TFR+TBL+TBR"}}) {
    for (const char* format : {"f32", "s24"}) {
      const Outcome outcome = run(splice(
          "earshot render s.json -q --layout $ --format $ && sox s.wav -n && "
          "ffprobe -v warning -show_entries stream=channels,channel_layout -of csv=p=0 s.wav",
          layout, format));
      CHECK(outcome.err.empty());
      // Newer versions of ffprobe have a name for the twelve.
      CHECK((contains(outcome.out, shown) || outcome.out == splice("12,$\n", layout)));
    }
  }
  CHECK_CONTAINS(run("earshot render s.json --layout ambix1 -o s.flac").err, "FLAC would label");
}

TEST_CASE_FIXTURE(Sandbox, "multichannel sound goes to its speakers, or is folded down") {
  // Each channel of 5.1 is a tone of its own level: 0.01, 0.02 and so on.
  must(
      "ffmpeg -v error -f lavfi -i "
      "'aevalsrc=.01*sin(600*t)|.02*sin(600*t)|.03*sin(600*t)|.04*sin(600*t)|.05*sin(600*t)|"
      ".06*sin(600*t):c=5.1(side):s=48000:d=0.5' -c:a pcm_f32le in.wav; ffmpeg -v error -i in.wav "
      "-c:a libvorbis -q 10 in.ogg");
  const double half = std::sqrt(0.5);
  const std::vector<std::pair<const char*, std::vector<double>>> expected{
      {"5.1", {1, 2, 3, 4, 5, 6}},
      {"quad", {1 + 3 * half, 2 + 3 * half, 5, 6}},
      {"stereo", {1 + 8 * half, 2 + 9 * half}},
      {"binaural", {1 + 8 * half, 2 + 9 * half}},
      {"mono", {(3 + 17 * half) / 2}}};
  for (const char* file : {"in.wav", "in.ogg"}) {
    write("s.json", splice(R"({"sources": [{"sound": {"file": "$"}}]})", file));
    for (const auto& [layout, levels] : expected) {
      must(splice("earshot render s.json --layout $", layout));
      const Audio out = decode("s.wav");
      for (int channel = 0; channel < out.channels; ++channel) {
        if (contains(file, "ogg") && levels.at(channel) == 4)
          continue;  // Vorbis codes LFE coarsely
        CHECK(rms(out.channel(channel), 2000, 22106) / half * 100 ==
              doctest::Approx(levels.at(channel)).epsilon(0.02));
      }
    }
  }
}

TEST_CASE_FIXTURE(Sandbox,
                  "an ambisonic file passes into its own order, and is refused elsewhere") {
  write("a.json", kSine);
  write("s.json", R"({"sources": [{"sound": {"file": "a.wav"}}]})");
  must(
      "earshot render a.json --layout ambix2; earshot render s.json --layout ambix2; earshot "
      "compare a.wav s.wav");
  CHECK_CONTAINS(run("earshot render s.json").err, "does not say what its 9 channels are for");
}

TEST_CASE_FIXTURE(Sandbox, "a damaged or unsuitable HRTF is named with its cause") {
  write("s.json", kSine);
  must(
      "cp /usr/share/libmysofa/default.sofa good.sofa; head -c 50000 good.sofa > cut.sofa; cp "
      "s.json text.sofa\n"
      "LC_ALL=C sed s/SimpleFreeFieldHRIR/SimpleFreeFieldHRTF/ good.sofa > other.sofa\n"
      "earshot render s.json --layout binaural -o a.wav; earshot render s.json --layout binaural "
      "--hrtf good.sofa; cmp a.wav s.wav");
  for (const auto& [file, cause] : {std::pair{"cut", "damaged"},
                                    {"text", "not a SOFA file"},
                                    {"none", "no such file"},
                                    {"other", "its convention is `SimpleFreeFieldHRTF`"}}) {
    const Outcome outcome =
        run(splice("earshot render s.json --layout binaural --hrtf $.sofa", file));
    CHECK(outcome.status == 2);
    CHECK_CONTAINS(outcome.err, cause);
  }
}

TEST_CASE_FIXTURE(Sandbox,
                  "stems sum to the mix, with more sources than the process may open files") {
  write("s.json", random_scene(4, 40));
  for (const char* layout : {"stereo", "binaural"}) {
    // Each thread has a stem open, so their number must not follow the machine's cores.
    must(splice(
        "ulimit -n 20; earshot render s.json --layout $ --stems stems --normalize -6 --threads 4",
        layout));
    const Audio mix = decode("s.wav");
    std::vector<double> sum(mix.interleaved.size());
    for (int source = 0; source < 40; ++source) {
      const std::string bytes = read(splice("stems/s$.wav", source));
      REQUIRE(bytes.size() == read("s.wav").size());
      Signal stem(sum.size());
      bytes.copy(reinterpret_cast<char*>(stem.data()), 4 * stem.size(),
                 bytes.size() - 4 * stem.size());
      for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += stem[i];
    }
    CHECK(decibels(max_error(mix.interleaved, 0, std::ssize(sum), 0)) == doctest::Approx(-6));
    CHECK(figure("stems against the mix",
                 null_db(mix.interleaved, 0, std::ssize(sum),
                         [&](double i) { return sum[static_cast<int>(i)]; })) < -120);
  }
}

TEST_CASE_FIXTURE(Sandbox, "a source's name cannot lead outside the folder") {
  write("s.json", splice(R"({"defaults": {"sound": {"signal": "sine", "duration": 0.01}}, "sources":
      [{"name": "../up"}, {"name": "/abs"}, {"name": "%2Fabs"}, {"name": "vél o"}, {"name": "$"}]})",
                         std::string(400, 'x')));
  must("earshot render s.json --stems stems");
  CHECK(listing() == "s.json s.wav stems");
  CHECK(must("LC_ALL=C ls -A stems | cut -c1-14") ==
        "%252Fabs.wav\n%2E.%2Fup.wav\n%2Fabs.wav\nvél o.wav\nxxxxxxxxxxxxxx\n");
}

TEST_CASE_FIXTURE(Sandbox, "dither is triangular, seeded, and keeps what is below one step") {
  write(
      "s.json",
      splice(
          R"({"output": {"layout": "mono", "format": "s16"}, "sources": [{"sound": {"signal": "constant", "amplitude": $}}]})",
          0.25 / 32768));
  must(
      "earshot render s.json --dither; earshot render s.json --dither --block 7 -o b.wav; cmp "
      "s.wav b.wav");
  CHECK(run("earshot render s.json --dither --seed 2 -o b.wav && cmp s.wav b.wav").status == 1);
  const Signal out = decode("s.wav").interleaved;
  double mean = 0;
  for (const float sample : out) mean += sample * 32768.0 / kRate;
  CHECK(mean == doctest::Approx(0.25).epsilon(0.01));
  CHECK(rms(out, 0, kRate) * 32768 == doctest::Approx(std::hypot(0.5, 0.25)).epsilon(0.01));
}

TEST_CASE_FIXTURE(Sandbox,
                  "a sound too long for memory plays the same samples, at any place in it") {
  must(
      "sox -R -n -r 48000 -b 16 long.wav synth 180 whitenoise vol 0.5; sox long.wav -e ima-adpcm "
      "coded.wav");
  for (const char* file : {"long.wav", "coded.wav"}) {
    must(splice("sox $ -e signed -b 16 end.wav trim 179", file));
    const std::string scene =
        R"({"output": {"duration": 0.5}, "sources": [{"sound": {"file": "$"}, "offset": $, "pitch": 1.1}]})";
    write("a.json", splice(scene, file, 179.25));
    write("b.json", splice(scene, "end.wav", 0.25));
    must("earshot render a.json; earshot render b.json; cmp a.wav b.wav");
  }
}

}  // namespace
}  // namespace earshot::test
