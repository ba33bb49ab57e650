#include "playing.h"

namespace earshot::test {
namespace {

TEST_CASE_FIXTURE(
    SoundServer,
    "an overload saturates on an ALSA device of integers, and passes to one of floats") {
  write("s.json", R"({"output": {"duration": 0.1}, "sources": [{"sound": {"file": "loud.wav"}}]})");
  must(
      "ffmpeg -v error -f lavfi -i 'aevalsrc=3*sin(2*PI*100*t)|-1.2*sin(2*PI*70*t):s=48000:d=0.1' "
      "-c:a pcm_f32le loud.wav");
  const Audio loud = decode("loud.wav");
  struct Device {
    const char* plugin;
    const char* format;
    const char* sox_type;
    int bits;
  };
  // `route` and `linear` take only integers. `plug` takes floats, and converts them itself.
  for (const auto& [plugin, format, sox_type, bits] :
       {Device{"route ttable { 0.0 1 1.1 1 }", "S16_LE", "s16", 16},
        {"linear", "S24_3LE", "s24", 24},
        {"linear", "S32_LE", "s32", 24},
        {"plug", "S16_LE", "s16", 16}}) {
    const std::string device = splice("$ to $", plugin, format);
    INFO(device);
    write("alsa.conf",
          splice("pcm.default { type $ slave { format $ pcm $ } }", plugin, format, alsa_file()));
    must(with_alsa(
        splice("earshot play s.json; sox -t $ -r 48000 -c 2 heard.raw -e float -b 32 heard.wav",
               sox_type)));
    const Audio heard = decode("heard.wav");
    REQUIRE(heard.frames() >= loud.frames());
    CHECK(max_error(heard.interleaved, 0, 2 * loud.frames(), [&](double sample) {
            return std::clamp(loud.interleaved[static_cast<std::size_t>(sample)], -1.0F, 1.0F);
          }) <= std::ldexp(1.5, 1 - bits));
  }
  write("alsa.conf", "pcm.default " + alsa_file());
  must(with_alsa("earshot play s.json"));
  CHECK(holds(raw_audio("heard.raw", 2).interleaved, loud.interleaved));
}

TEST_CASE_FIXTURE(SoundServer, "record reads an ALSA device of integers without loss") {
  must(
      "sox -R -n -r 48000 -b 16 -c 2 in.wav synth 1 whitenoise pinknoise; sox in.wav -t s32 "
      "in.raw");
  write(
      "alsa.conf",
      R"(pcm.default { type file file "/dev/null" infile "in.raw" slave.pcm { type linear slave { format S32_LE pcm { type null } } } })");
  must(with_alsa("earshot record out.wav --duration 0.5"));
  const Signal recorded = decode("out.wav").interleaved;
  CHECK(recorded.size() == 48000);
  CHECK(holds(decode("in.wav").interleaved, recorded));
}

}  // namespace
}  // namespace earshot::test
