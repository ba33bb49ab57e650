#include <cmath>

#include "support/sandbox.h"

namespace earshot::test {
namespace {

struct LabelledFiles : Sandbox {
  [[nodiscard]] Outcome play(const std::string& file, const std::string& layout,
                             const std::string& source = "", const std::string& rest = "") const {
    write("s.json", splice(R"({"output": {"layout": $, "duration": 0.2},
        "sources": [{"sound": {"file": "$"}, $}], $})",
                           layout, file, source, rest));
    return run("earshot render s.json -q");
  }

  /// Makes tones.wav, whose channel N has a tone of 200 + 100 N Hz.
  void make_tones(int channels) const {
    std::string tones;
    for (int channel = 0; channel < channels; ++channel)
      tones += splice(" sine $", 200 + 100 * channel);
    must(splice("sox -n -r 48000 -b 16 -c $ -t wavpcm tones.wav synth 0.2 $ vol 0.4", channels,
                tones));
  }

  /// For each channel of the output, the one of tones.wav that it plays, or -1.
  [[nodiscard]] std::vector<long> tones_heard() const {
    const Audio out = decode("s.wav");
    std::vector<long> heard;
    for (int index = 0; index < out.channels; ++index) {
      const Signal channel = out.channel(index);
      heard.push_back(rms(channel, 2400, 7200) < 0.05
                          ? -1
                          : std::lround((frequency_of(channel, 2400, 7200) - 200) / 100));
    }
    return heard;
  }
};

TEST_CASE_FIXTURE(LabelledFiles, "Opus has the order of Vorbis in mapping family 1 alone") {
  make_tones(6);
  for (const int family : {1, 255}) {
    // ffmpeg's encoder takes the order of Vorbis from WAV's in family 1, and filters the LFE.
    must(splice("ffmpeg -v error -y -i tones.wav -mapping_family $ a.opus", family));
    CHECK(play("a.opus", "5.1").err == "");
    std::vector<long> heard = tones_heard();
    heard.erase(heard.begin() + 3);
    CHECK(heard == std::vector<long>{0, 1, 2, 4, 5});
  }
}

TEST_CASE_FIXTURE(LabelledFiles, "FLAC's channel mask is honoured") {
  make_tones(3);
  must("ffmpeg -v error -channel_layout 2.1 -i tones.wav a.flac; sox tones.wav plain.flac");
  CHECK(play("a.flac", "5.1").err == "");
  CHECK(tones_heard() == std::vector<long>{0, 1, -1, 2, -1, -1});
  CHECK(play("plain.flac", "5.1").err == "");
  CHECK(tones_heard() == std::vector<long>{0, 1, 2, -1, -1, -1});
}

TEST_CASE_FIXTURE(LabelledFiles, "ambisonic Opus is a sound field") {
  make_tones(4);
  must("ffmpeg -v error -i tones.wav -mapping_family 2 a.opus");
  CHECK(play("a.opus", R"("ambix1")").err == "");
  CHECK(tones_heard() == std::vector<long>{0, 1, 2, 3});
  CHECK(play("a.opus", R"("ambix2")").err == "");
  CHECK(tones_heard() == std::vector<long>{0, 1, 2, 3, -1, -1, -1, -1, -1});
  const std::string turned = R"("listener": {"orientation": {"yaw": 90}})";
  CHECK(play("a.opus", R"("ambix1")", "", turned).err == "");
  CHECK(tones_heard() == std::vector<long>{0, 3, 2, 1});
  CHECK(play("a.opus", R"("ambix1")", R"("relative": true)", turned).err == "");
  CHECK(tones_heard() == std::vector<long>{0, 1, 2, 3});
}

TEST_CASE_FIXTURE(LabelledFiles, "a Furse-Malham file sounds as a source in its direction does") {
  const double a = 40 * kPi / 180;
  const double sin = std::sin(25 * kPi / 180);
  const double cos = std::cos(25 * kPi / 180);
  const double lm = std::sqrt(135.0 / 256) * cos * (5 * sin * sin - 1);
  const double no = std::sqrt(27.0 / 4) * sin * cos * cos;
  Signal frame{static_cast<float>(std::sqrt(0.5))};
  const auto add_pair = [&](int order, double size) {
    frame.push_back(static_cast<float>(size * std::cos(order * a)));
    frame.push_back(static_cast<float>(size * std::sin(order * a)));
  };
  add_pair(1, cos);                                                    // X, Y
  frame.push_back(static_cast<float>(sin));                            // Z
  frame.push_back(static_cast<float>(1.5 * sin * sin - 0.5));          // R
  add_pair(1, 2 * sin * cos);                                          // S, T
  add_pair(2, cos * cos);                                              // U, V
  frame.push_back(static_cast<float>(sin * (5 * sin * sin - 3) / 2));  // K
  add_pair(1, lm);
  add_pair(2, no);
  add_pair(3, cos * cos * cos);  // P, Q
  write("frame.raw", std::string(reinterpret_cast<const char*>(frame.data()), 4 * frame.size()));
  // sox marks a file of integers as B-format. One of floats has only its name.
  must(
      "sox -t f32 -r 48000 -c 16 frame.raw a.amb repeat 999\n"
      "sox a.amb -e signed -b 32 -t amb marked.wav");

  for (const auto& [file, layout] :
       {std::pair{"a.amb", R"("ambix1")"}, {"marked.wav", R"("ambix3")"}}) {
    CHECK(play(file, layout).err == "");
    const Audio out = decode("s.wav");
    const Rendering placed =
        render(splice(R"({"output": {"layout": $, "duration": 0.02}, "sources": [
        {"sound": {"signal": "constant"}, "position": {"azimuth": 40, "elevation": 25}}]})",
                      layout));
    for (int channel = 0; channel < placed.channels; ++channel)
      CHECK(std::abs(out.channel(channel)[500] - placed.channel(channel)[500]) < 1e-6);
  }
}

TEST_CASE_FIXTURE(LabelledFiles, "four channels that say nothing get a warning as speakers") {
  make_tones(4);
  for (const char* layout : {R"("quad")", R"("stereo")", R"("ambix2")"})
    CHECK_CONTAINS(play("tones.wav", layout).err, "does not say what its 4 channels are for");
  CHECK(play("tones.wav", R"("ambix1")").err == "");
  must("ffmpeg -v error -channel_layout quad -i tones.wav quad.wav");
  CHECK(play("quad.wav", R"("stereo")").err == "");
}

TEST_CASE_FIXTURE(LabelledFiles, "loop points that are passed over get a warning") {
  make_tones(1);
  const auto with_loop = [&](std::uint32_t first, std::uint32_t last) {
    const std::array<std::uint32_t, 16> chunk{60, 0, 0, 0, 60, 0, 0, 0, 1, 0, 0, 0, first, last};
    std::string file = read("tones.wav");
    file.insert(file.find("data"),
                "smpl" + std::string(reinterpret_cast<const char*>(chunk.data()), 64));
    write("a.wav", file);
    return "a.wav";
  };
  const std::string looping = R"("looping": true)";
  CHECK(play(with_loop(0, 9599), R"("mono")", looping).err == "");
  CHECK(play(with_loop(100, 199), R"("mono")").err == "");
  must("ffmpeg -v error -i tones.wav -metadata LOOPSTART=100 a.ogg");
  for (const char* file : {"a.wav", "a.ogg"})
    CHECK_CONTAINS(play(file, R"("mono")", looping).err, "loops its whole file");
  CHECK_CONTAINS(play("a.wav", R"("mono")", R"("name": "a")",
                      R"("events": [{"at": 0.1, "source": "a", "set": {"looping": true}}])")
                     .err,
                 "has loop points");
}

TEST_CASE_FIXTURE(Sandbox, "a SOFA file that is cut to 50 ms, or that libmysofa refuses, says so") {
  // At 8 kHz, KEMAR's 512 samples last 64 ms. Its rate is the last packed array but one.
  write("edit.py", R"(import struct, zlib
kemar = open('/usr/share/libmysofa/default.sofa', 'rb').read()
old, new = (zlib.compress(struct.pack('<d', rate), 1)[2:] for rate in (44100, 8001))
assert old in kemar and len(new) <= len(old)
open('slow.sofa', 'wb').write(kemar.replace(old, new.ljust(len(old), b'\0')))
open('large.sofa', 'wb').write(kemar.replace(b'TREE', b'....') + bytes(4 << 20))
)");
  must("python3 edit.py");
  const auto scene = [](const std::string& hrtf) {
    return splice(R"({"output": {"layout": "binaural", "rate": 8000, "duration": 0.01, "hrtf": "$"},
        "sources": [{"sound": {"signal": "sine"}}]})",
                  hrtf);
  };
  write("s.json", scene("slow.sofa"));
  for (const char* command : {"earshot check s.json", "earshot render s.json"}) {
    const Outcome outcome = run(command);
    CHECK(outcome.status == 0);
    CHECK_CONTAINS(outcome.err, "warning: output.hrtf: the responses in slow.sofa last 6");
    CHECK_CONTAINS(outcome.err, "are cut to 50 ms");
  }
  CHECK(diagnose(scene("/usr/share/libmysofa/default.sofa")) == "");
  const std::string refusal = diagnose(scene(path("large.sofa").string()));
  CHECK_CONTAINS(refusal, "refuses some valid large files");
  CHECK(!contains(refusal, "damaged"));
}

}  // namespace
}  // namespace earshot::test
