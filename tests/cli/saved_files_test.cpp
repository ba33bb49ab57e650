#include "support/sandbox.h"

namespace earshot::test {
namespace {

TEST_CASE_FIXTURE(Sandbox, "a scene gives the same audio in every encoding") {
  must("mkdir 'mes sons'; sox -n 'mes sons/été.wav' synth 0.1 sine 440");
  write("s.json",
        "{\"sources\": [\n{\"sound\": {\"file\": \"mes sons\\\\été.wav\"}, \"gain\": 0.5}\n]}\n");
  must("earshot render s.json");
  for (const char* save : {"printf '\\xef\\xbb\\xbf'; cat", "iconv -t UTF-16", "iconv -t UTF-16BE",
                           "iconv -t UTF-32", "iconv -t CP1252", "sed 's/$/\\r/'"}) {
    must(splice(
        "(export LC_ALL=C.UTF-8; $) < s.json > v.json; earshot render v.json; cmp s.wav v.wav",
        save));
  }
}

TEST_CASE_FIXTURE(Sandbox, "a sound plays at its pitch and level in every format") {
  for (const auto& [file, options] : {std::pair{"a.wav", "-c:a pcm_u8 -ar 8000"},
                                      {"a.wav", "-c:a pcm_s24le -ar 384000"},
                                      {"a.wav", "-c:a pcm_s32le"},
                                      {"a.wav", "-c:a pcm_f64le"},
                                      {"a.wav", "-c:a adpcm_ms"},
                                      {"a.wav", "-c:a adpcm_ima_wav"},
                                      {"a.wav", "-c:a pcm_alaw"},
                                      {"a.wav", "-c:a pcm_mulaw"},
                                      {"a.aiff", ""},
                                      {"a.flac", ""},
                                      {"a.ogg", "-c:a libvorbis -q 8"},
                                      {"a.opus", ""},
                                      {"a.mp3", "-b:a 256k"},
                                      {"a.wav", "-f wav - | cat >"},
                                      {"a.flac", "-f flac - | cat >"}}) {
    const std::string variant = std::string(file) + options;
    CAPTURE(variant);
    write("s.json",
          splice(R"({"output": {"layout": "mono"}, "sources": [{"sound": {"file": "$"}}]})", file));
    must(splice("ffmpeg -v error -y -f lavfi -i 'aevalsrc=0.5*sin(2*PI*500*t):d=0.5' $ $", options,
                file));
    CHECK(run("earshot render s.json -q").err == "");
    const Signal out = decode("s.wav").interleaved;
    CHECK(frequency_of(out, 4800, 19200) == doctest::Approx(500).epsilon(0.001));
    CHECK(std::abs(decibels(rms(out, 4800, 19200) / 0.35355)) < 0.2);
  }
}

TEST_CASE_FIXTURE(Sandbox, "large scenes are taken, and larger ones refused, in 1 GB of memory") {
  const auto check_scene = [&](const std::string& making) {
    return run(making + " > s.json; ulimit -v 1000000; earshot check s.json");
  };
  const std::string sources =
      R"((echo '{"defaults": {"sound": {"signal": "impulse", "duration": 0.001}}, "sources": ['; seq -f '{"start": %ge-3},' $; echo ']}'))";
  CHECK_CONTAINS(check_scene(splice(sources, 100000)).out, "ok, 100000 sources");
  CHECK_CONTAINS(check_scene(splice(sources, 250001)).err, "more than the limit of 250000");
  CHECK_CONTAINS(check_scene("(echo [; yes 0, | head -7000000; echo ])").err,
                 "limit of 6000000 values");
  CHECK_CONTAINS(check_scene("head -c 70M /dev/zero").err, "larger than the limit of 64 MiB");
  const std::string track =
      R"(echo '{"sources": [{"sound": {"signal": "sine"}, "gain": {"csv": "t.csv"}}]}')";
  CHECK_CONTAINS(check_scene("seq 10000000 | sed 's/$/,1/' > t.csv; " + track).out, "ok, 1 source");
  CHECK_CONTAINS(check_scene("yes 0,1 | head -12000001 > t.csv; " + track).err,
                 "limit of 12000000 rows");
  CHECK_CONTAINS(
      check_scene(R"(echo '{"sources": [{"sound": {"signal": "sine"}, "pitch": 1e-6}]}')").err,
      "limit of 48 hours");
}

}  // namespace
}  // namespace earshot::test
