// What the OpenAL library asks of src/live, and no command shows.

#include <cstdlib>
#include <thread>

#include "allocations/counter.h"
#include "live/capture.h"
#include "live/clocked_sink.h"
#include "live/output.h"
#include "playing.h"

namespace earshot::test {
namespace {

/// This process reaches no sound server, and one ALSA device.
struct OwnAlsa : SoundServer {
  OwnAlsa() {
    setenv("PULSE_SERVER", ("unix:" + path("none").string()).c_str(), 1);
    setenv("JACK_DEFAULT_SERVER", path().parent_path().filename().c_str(), 1);
  }

  /// Each gets a file of its own, as ALSA misses a change within one second.
  void set_device(std::string definition) const {
    if (const auto at = definition.find("heard.raw"); at != std::string::npos)
      definition.insert(at, path().string());
    const std::string name = fmt::format("alsa{}.conf", ++count);
    write(name, "pcm.default " + definition);
    setenv("ALSA_CONFIG_PATH", path(name).c_str(), 1);
  }

  mutable int count = 0;
};

Signal channel_tones(int channels, int rate, int frames) {
  Signal tones(frames * channels);
  for (int frame = 0; frame < frames; ++frame) {
    for (int channel = 0; channel < channels; ++channel)
      tones[frame * channels + channel] = static_cast<float>(
          kToneLevel * std::sin(2 * kPi * tone_of_channel(channel) * frame / rate));
  }
  return tones;
}

TEST_CASE_FIXTURE(OwnAlsa, "a device tells its layout") {
  using spatial::Layout;
  for (const auto& [chmap, layout] :
       {std::pair{"", Layout::stereo},
        {"MONO", Layout::stereo},
        {"FL,FR,LFE", Layout::stereo},
        {"FL,FR,RL,RR", Layout::quad},
        {"FL,FR,FC,LFE,SL,SR", Layout::surround51},
        {"FL,FR,FC,LFE,RC,SL,SR", Layout::surround61},
        {"FL,FR,RL,RR,FC,LFE,SL,SR", Layout::surround71},
        {"FL,FR,RL,RR,FC,LFE,SL,SR,TFL,TFR,TRL,TRR", Layout::surround714}}) {
    set_device(alsa_file(chmap));
    CHECK(live::find_device(live::Direction::output, "").layout == layout);
  }
}

TEST_CASE_FIXTURE(OwnAlsa,
                  "6.1 reaches its speakers, or else its back centre lies between the back pair") {
  for (const auto& [chmap, expected] :
       {std::pair{"FL,FR,SL,SR,FC,LFE,RC", "L R Ls Rs C LFE Cb"},
        {"FL,FR,RL,RR,FC,LFE,SL,SR", "L R 0.71Cb 0.71Cb C LFE Ls Rs"}}) {
    set_device(alsa_file(chmap));
    {
      live::Output output("", {kRate, {7, sound::kMask61}}, 0.05);
      output.write(channel_tones(7, kRate, kRate / 4));
      output.finish();
    }
    const int channels = 1 + std::ranges::count(std::string(chmap), ',');
    CHECK(tones_in(raw_audio("heard.raw", channels), "L R C LFE Cb Ls Rs") == expected);
  }
}

TEST_CASE("a converted rate is right in blocks of any size, and allocates nothing") {
  for (const auto& [from, to] :
       {std::pair{44100, 48000}, {48000, 44100}, {8000, 192000}, {768000, 8000}}) {
    const std::string rates = splice("$ to $", from, to);
    INFO(rates);
    live::Converter converter({from, 1}, {to, 1}, {{0, 0, 1}});
    const Signal in = channel_tones(1, from, from / 2);
    Signal out;
    out.reserve(to);
    const auto before = allocations_of_this_thread();
    for (std::size_t done = 0, size = 1; done + size <= in.size();
         done += size, size = 1 + size * 37 % live::Converter::kMaxFrames) {
      for (const float sample : converter.convert(std::span(in).subspan(done, size)))
        out.push_back(sample);
    }
    const auto made = allocations_of_this_thread() - before;
    CHECK(made == 0);
    REQUIRE(std::ssize(out) > to / 3);
    const double step = 2 * kPi * tone_of_channel(0) / to;
    CHECK(null_db(out, to / 50, std::ssize(out),
                  [step](double frame) { return kToneLevel * std::sin(step * frame); }) < -100);
  }
}

TEST_CASE_FIXTURE(OwnAlsa, "a running output and input allocate nothing on the caller's thread") {
  set_device("{ type null chmap [ \"FL,FR,RL,RR\" ] }");
  Signal tones = channel_tones(6, kRate, 4800);
  const auto at_first = allocations_of_this_thread();
  live::Output folded("", {kRate, {6, sound::kMask51}}, 0.05);
  const auto clocked = live::clocked_sink({kRate, {6, sound::kMask51}}, path("out.wav"));
  live::Capture capture("", kRate, 2, kRate);
  folded.write(tones);
  capture.start();
  const auto before = allocations_of_this_thread();
  for (int block = 0; block < 20; ++block) folded.write(tones);
  clocked->write(tones);
  for (int waited = 0; capture.available() < 4800 && waited < 60'000; ++waited) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
    capture.update();
  }
  const Frame captured = capture.available();
  capture.read(std::span(tones).first(9600));
  const auto made = allocations_of_this_thread() - before;
  CHECK(captured >= 4800);
  CHECK(before > at_first);
  CHECK(made == 0);
  CHECK(decode("out.wav").frames() == 4800);
}

}  // namespace
}  // namespace earshot::test
