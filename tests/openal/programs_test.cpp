#include <cmath>
#include <numbers>

#include "support/sound_server.h"

namespace earshot::test {
namespace {

constexpr const char* kOurs = "export LD_LIBRARY_PATH=$BUILD/lib EARSHOT_DEVICE=wav:out.wav\n";

/// Checks that out.wav holds in.wav, whole and bit for bit.
void check_played(const Sandbox& sandbox) {
  CHECK(holds(sandbox.decode("out.wav").interleaved, sandbox.decode("in.wav").interleaved));
}

TEST_CASE_FIXTURE(Sandbox, "the library exports the functions of its headers, and nothing else") {
  const std::string exported =
      must("nm -D --defined-only $BUILD/lib/libopenal.so.1 | cut -d' ' -f3 | sort");
  CHECK(
      exported ==
      must(
          R"(cpp -P -DAL_ALEXT_PROTOTYPES -DAL_API=API -DALC_API=API -I $SOURCE/include $SOURCE/src/openal/peer_functions.h | grep -oP 'API [^(]*\K\bal(c?[A-Z]|soft_)\w+' | sort)"));
  CHECK(std::ranges::count(exported, '\n') == 73 + 20 + 33 + 42 + 12);
}

TEST_CASE_FIXTURE(Sandbox, "our headers agree with the system's on every token and signature") {
  // C allows a declaration to be repeated only with the same type. The tags of the two opaque
  // structures are no part of the ABI, and differ between versions of the system's headers.
  const Outcome outcome = run(
      R"({ echo '#include <AL/alext.h>'; cpp -P $SOURCE/include/AL/alext.h | grep -v '^typedef struct'
      sed -nE 's/^#define (AL\w+) ([0-9]\w*)$/#ifdef \1\n_Static_assert(\1 + 0 == \2 || \2 == 1, "\1");\n#endif/p' $SOURCE/include/AL/*.h |
        grep -v 'AL_VERSION_1_.*==' ; } > both.c
      gcc -std=c11 -DAL_ALEXT_PROTOTYPES -fsyntax-only both.c && gcc -std=c89 -pedantic -Werror -fsyntax-only $SOURCE/include/AL/alext.h)");
  CHECK_MESSAGE(outcome.status == 0, outcome.err);
}

TEST_CASE_FIXTURE(Sandbox, "the docs give every difference that the conformance suite knows") {
  CHECK(must(R"(cat $SOURCE/tests/conformance/*.cpp | grep -oP 'differs\w*\("\K[^"]+' |
      while read -r row; do grep -qi "^| $row |" $SOURCE/docs/openal.md || echo "$row"; done)") ==
        "");
}

TEST_CASE_FIXTURE(Sandbox,
                  "a still scene gives the same samples through the C API, however it is split") {
  write("s.json",
        R"({"output": {"duration": 0.5}, "world": {"distance_delay": true, "speed_of_sound": 256},
      "listener": {"position": [1, 0, 0], "gain": 0.5}, "sources": [
      {"sound": {"signal": "noise", "rate": 44100}, "position": [3, 1, -2], "pitch": 1.25, "start": {"frame": 77}},
      {"queue": [{"signal": "sine", "duration": 0.1}, {"signal": "noise"}], "direction": [1, 0, 0], "position": [0, 0, -4],
       "cone_inner_angle": 10, "distance_model": "exponent", "stop": 0.3}]})");
  must(
      "earshot render s.json; for block in 1 997 65536; do\n"
      "earshot render s.json -o api.wav --openal $BUILD/lib/libopenal.so.1 --block $block; cmp "
      "s.wav api.wav; done");
}

TEST_CASE_FIXTURE(Sandbox, "openal-info") {
  const std::string out = must(kOurs + std::string("openal-info"));
  CHECK_CONTAINS(out, "OpenAL renderer string: Earshot");
  CHECK_CONTAINS(out, "AL_AAX_distance_delay_model");
  CHECK_FALSE(contains(out, "Error"));
}

TEST_CASE_FIXTURE(Sandbox, "an ALUT program") {
  must(kOurs + std::string("$BUILD/tests/alut_tone"));
  const Audio out = decode("out.wav");
  const Signal right = out.channel(1);
  const Frame start = first_sound(right) + 480;
  // ALUT's sine is the upper half of one in every period, with a mean of 2 / pi of its height.
  Signal centred = right;
  for (float& sample : centred) sample -= 0.5F * 2 * std::numbers::inv_pi_v<float>;
  CHECK(frequency_of(centred, start, start + 19200) == doctest::Approx(1000).epsilon(1e-4));
  CHECK(rms(right, start, start + 19200) == doctest::Approx(0.5 / std::sqrt(2)).epsilon(1e-3));
  CHECK(first_sound(out.channel(0)) == out.frames());
}

TEST_CASE_FIXTURE(Sandbox, "SFML's Sound and Music, and pyglet") {
  for (const auto& [program, seconds] :
       {std::pair{"$BUILD/tests/sfml_player sound", 0.3},
        {"$BUILD/tests/sfml_player music", 4.5},
        {"/usr/bin/python3 $SOURCE/tests/openal/programs/pyglet_player.py", 0.5}}) {
    const std::string command = program;
    CAPTURE(command);
    must(splice(
        "sox -R -n -r 48000 -b 16 -c 2 in.wav synth $ whitenoise pinknoise vol 0.5\n$$ in.wav",
        seconds, kOurs, program));
    check_played(*this);
  }
}

TEST_CASE_FIXTURE(SoundServer, "ffmpeg captures from a real server") {
  must("sox -R -n -r 48000 -b 16 -c 2 in.wav synth 0.5 whitenoise pinknoise vol 0.5");
  must(
      with_pulse("LD_LIBRARY_PATH=$BUILD/lib ffmpeg -v error -f openal -sample_rate 48000 -i '' -t "
                 "3 out.wav &\n"
                 "until_recording; paplay in.wav; wait $!"));
  check_played(*this);
}

}  // namespace
}  // namespace earshot::test
