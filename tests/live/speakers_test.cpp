#include "playing.h"

namespace earshot::test {
namespace {

struct TestLayout {
  const char* json;
  const char* ffmpeg;  ///< null for a file with no mask
  const char* channels;
};

constexpr TestLayout kStereo{R"("stereo")", "stereo", "L R"};
constexpr TestLayout kQuad{R"("quad")", "quad", "L R Lb Rb"};
constexpr TestLayout k51{R"("5.1")", "5.1", "L R C LFE Lb Rb"};
constexpr TestLayout k71{R"("7.1")", "7.1", "L R C LFE Lb Rb Ls Rs"};
constexpr TestLayout k714{R"("7.1.4")", "FL+FR+FC+LFE+BL+BR+SL+SR+TFL+TFR+TBL+TBR",
                          "L R C LFE Lb Rb Ls Rs Ltf Rtf Ltb Rtb"};
constexpr TestLayout kAmbix{R"("ambix1")", nullptr, "W Y Z X"};
constexpr TestLayout kCustom{R"([{"azimuth": 90}, {"azimuth": 0}, {"azimuth": -90}, "lfe"])",
                             nullptr, "A B C D"};

struct SpeakerTest {
  TestLayout layout;
  std::string device;
  std::string expected;

  [[nodiscard]] int device_channels() const { return 1 + std::ranges::count(expected, ' '); }
};

struct Speakers : SoundServer {
  /// Writes NAME.json, which has a tone in each channel.
  void write_tones(const std::string& name, const TestLayout& layout) const {
    const int count = 1 + std::ranges::count(std::string(layout.channels), ' ');
    std::string tones;
    for (int channel = 0; channel < count; ++channel)
      tones += fmt::format("{}{}*sin(2*PI*{}*t)", channel > 0 ? "|" : "", kToneLevel,
                           tone_of_channel(channel));
    const std::string source =
        fmt::format("ffmpeg -v error -y -f lavfi -i 'aevalsrc={}:s=48000:d=0.25", tones);
    must(layout.ffmpeg != nullptr
             ? fmt::format("{}:c={}' -c:a pcm_f32le {}.wav", source, layout.ffmpeg, name)
             : fmt::format("{}' -f f32le - | sox -t f32 -r 48000 -c {} - {}.wav", source, count,
                           name));
    write(name + ".json",
          splice(R"({"output": {"layout": $}, "sources": [{"sound": {"file": "$.wav"}}]})",
                 layout.json, name));
  }
};

TEST_CASE_FIXTURE(Speakers,
                  "on PulseAudio, each channel reaches its speaker in a sink of any map") {
  const std::string front = "front-left,front-right";
  const std::string five = front + ",rear-left,rear-right,front-center,lfe";
  const std::string seven = five + ",side-left,side-right";
  const std::vector<SpeakerTest> tests{
      {kQuad, front + ",rear-left,rear-right", "L R Lb Rb"},
      {k51, five, "L R Lb Rb C LFE"},
      {k51, "lfe,side-right,front-center,front-right,side-left,front-left", "LFE Rb C R Lb L"},
      {k71, seven, "L R Lb Rb C LFE Ls Rs"},
      {k714, "top-rear-left,top-rear-right,top-front-left,top-front-right," + seven,
       "Ltb Rtb Ltf Rtf L R Lb Rb C LFE Ls Rs"},
      {kStereo, "front-right,front-left", "R L"},
      // More speakers than the scene has, and 6.1.
      {kQuad, seven, "L R Lb Rb - - - -"},
      {k51, front + ",front-center,lfe,rear-center,side-left,side-right", "L R C LFE - Lb Rb"},
      // Fewer.
      {k71, five, "L R Lb+0.71Ls Rb+0.71Rs C LFE"},
      {k51, front + ",rear-left,rear-right", "L+0.71C R+0.71C Lb Rb"},
      {k51, front + ",lfe", "L+0.71C+0.71Lb R+0.71C+0.71Rb LFE"},
      {k51, front, "L+0.71C+0.71Lb R+0.71C+0.71Rb"},
      {kQuad, "mono", "0.50L+0.50R+0.35Lb+0.35Rb"},
      // No roles on one side or the other.
      {k51, "aux0,aux1,aux2,aux3,aux4,aux5,aux6", "L R C LFE Lb Rb -"},
      {kCustom, five, "A B C D - -"},
      {kCustom, front, "A+0.71B 0.71B+C"},
      {kAmbix, front, "0.50W+0.50Y 0.50W+0.50Y"}};
  std::string script;
  for (std::size_t i = 0; i < tests.size(); ++i) {
    write_tones(fmt::format("s{}", i), tests[i].layout);
    script += fmt::format(
        "add_sink sink{0} {1}; monitor sink{0}; cp s{0}.json s.json; {2} --device sink{0}\n"
        "end_monitor; mv heard.f32 {0}.f32\n",
        i, tests[i].device, kPlay);
  }
  must(with_pulse(script));
  for (std::size_t i = 0; i < tests.size(); ++i) {
    INFO(std::string(tests[i].layout.json), " on ", tests[i].device);
    CHECK(tones_in(raw_audio(fmt::format("{}.f32", i), tests[i].device_channels()),
                   tests[i].layout.channels) == tests[i].expected);
  }
}

TEST_CASE_FIXTURE(Speakers, "sinks that share a description are listed and chosen one by one") {
  write_tones("s", kQuad);
  const std::string list =
      must(with_pulse(splice(R"(add_sink a surround-40 sink_properties=device.description=Twin
      add_sink b surround-51 sink_properties=device.description=Twin; earshot devices
      monitor a; $ --device 'Twin [a]'; end_monitor; mv heard.f32 a.f32
      monitor b; $ --device 2; end_monitor)",
                             kPlay, kPlay)));
  CHECK_CONTAINS(list,
                 "   1  Twin [a] (pulse, 4 channels, 48000 Hz)\n   2  Twin [b] (pulse, 6 channels, "
                 "48000 Hz)\n");
  CHECK(tones_in(raw_audio("a.f32", 4), kQuad.channels) == "L R Lb Rb");
  CHECK(tones_in(raw_audio("heard.f32", 6), kQuad.channels) == "L R Lb Rb - -");
}

/// A device with that many channels and no other number, as a card has.
std::string alsa_fixed(int channels) {
  std::string bindings;
  for (int channel = 0; channel < channels; ++channel)
    bindings += fmt::format("bindings.{0} {{ slave a channel {0} }} ", channel);
  return splice(
      R"({ type file file "heard.raw" format raw slave.pcm { type multi slaves.a { pcm { type null } channels $ } $ } })",
      channels, bindings);
}

TEST_CASE_FIXTURE(Speakers,
                  "on ALSA, each channel reaches its speaker by the stated map or the usual one") {
  const std::vector<SpeakerTest> tests{
      {kStereo, alsa_file(), "L R"},
      {kQuad, alsa_file(), "L R Lb Rb"},
      {k51, alsa_file(), "L R Lb Rb C LFE"},
      {k71, alsa_file(), "L R Lb Rb C LFE Ls Rs"},
      {kAmbix, alsa_file(), "W Y Z X"},
      {k51, alsa_file("FL,FR,FC,LFE,SL,SR"), "L R C LFE Lb Rb"},
      {k71, alsa_file("FL,FR,LFE,FC,RL,RR,RLC,RRC"), "L R LFE C Ls Rs Lb Rb"},
      {k714, alsa_file("TFL,TFR,TRL,TRR,FL,FR,FC,LFE,SL,SR,RL,RR"),
       "Ltf Rtf Ltb Rtb L R C LFE Ls Rs Lb Rb"},
      {kStereo, alsa_file("FC,LFE,FL,FR,RL,RR"), "- - L R - -"},
      {k714, alsa_fixed(12), "L R Lb Rb C LFE Ls Rs Ltf Rtf Ltb Rtb"},
      {kQuad, alsa_fixed(8), "L R Lb Rb - - - -"},
      {k71, alsa_fixed(6), "L R Lb+0.71Ls Rb+0.71Rs C LFE"},
      // The usual `default`: it takes six channels, and would drop four.
      {k51, "{ type plug slave.pcm " + alsa_fixed(2) + " }", "L+0.71C+0.71Lb R+0.71C+0.71Rb"}};
  for (const SpeakerTest& test : tests) {
    INFO(std::string(test.layout.json), " on ", test.device);
    write_tones("s", test.layout);
    write("alsa.conf", "pcm.default " + test.device);
    must(with_alsa("rm -f heard.raw; earshot play s.json"));
    CHECK(tones_in(raw_audio("heard.raw", test.device_channels()), test.layout.channels) ==
          test.expected);
  }
}

TEST_CASE_FIXTURE(Speakers,
                  "ALSA's surround devices are listed, and only a fold-down is announced") {
  write_tones("s", k51);
  write("alsa.conf",
        splice("pcm.default $\npcm.surround71 $\npcm.surround71.hint.description Speakers",
               alsa_fixed(2), alsa_fixed(8)));
  CHECK_CONTAINS(must(with_alsa("earshot devices")),
                 "*  0  default (alsa, 2 channels, 48000 Hz)\n   1  surround71 (alsa, 8 channels, "
                 "48000 Hz)\n");
  CHECK(run(with_alsa("earshot play s.json -q")).err ==
        "converting from 6 channels to 2 for default\n");
  CHECK(run(with_alsa("earshot play s.json -q --device surround71")).err.empty());
  CHECK(tones_in(raw_audio("heard.raw", 8), k51.channels) == "L R Lb Rb C LFE - -");
}

TEST_CASE_FIXTURE(Speakers, "JACK's ports take the channels in the order of a WAV file") {
  write_tones("s", k51);
  write(
      "s.json",
      R"({"output": {"layout": "5.1", "duration": 600}, "sources": [{"sound": {"file": "s.wav"}, "looping": true}]})");
  must(with_jack("-r 48000 -p 4096 -P 8", R"sh(earshot play s.json --latency 5000 & play=$!
      until_true 'jack_lsp -c system:playback_6 | grep Earshot'; ports=()
      for n in 1 2 3 4 5 6; do ports+=("$(jack_lsp -c system:playback_$n | sed -n 's/^ *Earshot/Earshot/p')"); done
      jack_rec -f heard.wav -d 1 -B 65536 "${ports[@]}"; interrupt $play)sh"));
  Audio heard = decode("heard.wav");
  // The recorder's ports are connected one after the other.
  heard.interleaved.erase(heard.interleaved.begin(), heard.interleaved.end() - 6 * kRate / 4);
  CHECK(tones_in(heard, k51.channels) == k51.channels);
}

TEST_CASE_FIXTURE(Speakers, "record keeps a device's channels in their order") {
  write_tones("s", k51);
  must(with_pulse(
      std::string(R"(add_sink five front-left,front-right,rear-left,rear-right,front-center,lfe
      earshot record in.wav --device five.monitor --channels 6 & recorder=$!; until_true '[ -s in.wav ]'; until_grown in.wav 9600
      )") +
      kPlay +
      R"( --device five; until_true 'tail -c +1000 in.wav | has_sound'; until_grown in.wav 288000; interrupt $recorder)"));
  CHECK(tones_in(decode("in.wav"), k51.channels) == "L R Lb Rb C LFE");
}

}  // namespace
}  // namespace earshot::test
