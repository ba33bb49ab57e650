#include <cmath>

#include "support/sound_server.h"

namespace earshot::test {
namespace {

/// Ample, so that a busy machine causes no underrun.
constexpr const char* kPlay = "earshot play s.json --latency 1000 --block 2048";

std::string tone(double frequency, double seconds) {
  return splice(
      R"({"output": {"duration": $}, "sources": [{"sound": {"signal": "sine", "frequency": $, "amplitude": 0.5}, "looping": true}]})",
      seconds, frequency);
}

Frame last_sound(const Signal& signal) {
  return std::ssize(signal) - first_sound({signal.rbegin(), signal.rend()});
}

TEST_CASE_FIXTURE(SoundServer,
                  "what play sends comes back bit for bit as render writes it, from any start") {
  write(
      "s.json",
      R"({"output": {"duration": 1.2, "layout": "binaural"}, "sources": [{"sound": {"signal": "noise", "amplitude": 0.2},
      "looping": true, "position": {"orbit": {"radius": 2, "period": 1}}}]})");
  const std::string out =
      must(with_pulse(splice("earshot render s.json; monitor; $ --device 0; $ --from 0.7 --device "
                             "null; end_monitor; earshot devices",
                             kPlay, kPlay)));
  CHECK_CONTAINS(out, "outputs:\n*  0  Null Output (pulse, 2 channels, 48000 Hz)");
  const Signal rendered = decode("s.wav").interleaved;
  const Signal heard = decode("heard.wav").interleaved;
  const auto whole = std::search(heard.begin(), heard.end(), rendered.begin(), rendered.end());
  REQUIRE(whole != heard.end());
  CHECK(holds({whole + std::ssize(rendered), heard.end()},
              {rendered.begin() + 2 * 33600, rendered.end()}));
}

TEST_CASE_FIXTURE(SoundServer, "a watched edit is heard without a click, and a broken one is not") {
  write("s.json", tone(500, 9));
  write("next.json", tone(750, 9));
  must(with_pulse(splice(R"(monitor; $ --watch 2>log & play=$; until_playing
      echo '{"sorces": []}' > s.json; until_true 'grep "last good" log'; mv next.json s.json; until_true 'grep reloaded log'
      sleep 2.5; kill -INT $; wait $; end_monitor)",
                         kPlay, "$!", "$play", "$play")));
  CHECK_CONTAINS(read("log"), "did you mean `sources`?");
  Signal heard = decode("heard.wav").channel(0);
  heard = {heard.begin() + first_sound(heard), heard.begin() + last_sound(heard) - 1};
  CHECK(frequency_of(heard, 0, 9600) == doctest::Approx(500));
  CHECK(frequency_of(heard, std::ssize(heard) - 9600, std::ssize(heard)) == doctest::Approx(750));
  CHECK(largest_step(heard) < 0.3536 * 2 * kPi * 760 / kRate);
}

TEST_CASE_FIXTURE(SoundServer, "a terminal shows the time and meters, and takes keys") {
  write("s.json", tone(500, 600));
  const std::string screen = must(with_pulse(
      R"(mkfifo keys; exec 3<>keys; script -qfec 'earshot play s.json' screen <&3 >/dev/null & play=$!
      until_true 'grep playing screen'; printf '\033[C\033[C' >&3; sleep 0.5; printf '\033[C' >&3; until_true 'grep -E " (1[0-9]|2[0-9])\.. / 600" screen'
      printf ' ' >&3; until_true 'grep paused screen'; printf r >&3; until_true 'grep "paused  0.0 /" screen'; printf q >&3; wait $play; cat screen)"));
  CHECK_CONTAINS(screen, "|###########");
  CHECK_CONTAINS(screen, "played on Null Output");
}

TEST_CASE_FIXTURE(SoundServer,
                  "with no device, or one that goes away, play gives exit 3 and one clear line") {
  write("s.json", tone(500, 600));
  const Outcome none = run(isolated("earshot play s.json"));
  CHECK(none.status == 3);
  CHECK(none.err == "earshot: there is no output device; is a sound server running?\n");
  const Outcome gone =
      run(with_pulse("earshot play s.json --record r.wav & play=$!; until_playing; sleep 1; kill "
                     "-9 $server; wait $play"));
  CHECK(gone.status == 3);
  CHECK_CONTAINS(gone.err, "has gone away");
  CHECK(decode("r.wav").frames() > 0);
}

TEST_CASE_FIXTURE(SoundServer,
                  "record returns a known signal intact, and survives Ctrl-C and kill -9") {
  must("sox -R -n -r 48000 -b 16 -c 2 in.wav synth 0.5 whitenoise pinknoise vol 0.5");
  for (const char* signal : {"INT", "KILL"}) {
    must(
        with_pulse(splice("earshot record out.wav --force & recorder=$; until_recording; paplay "
                          "in.wav; sleep 1; kill -$ $; wait $ || [ $ = KILL ]",
                          "$!", signal, "$recorder", "$recorder", signal)));
    CHECK(holds(decode("out.wav").interleaved, decode("in.wav").interleaved));
    CHECK(run("sox out.wav -n").err.empty());
  }
  const Outcome again = run(with_pulse("earshot record out.wav"));
  CHECK(again.status == 2);
  CHECK_CONTAINS(again.err, "--force");
  CHECK(must(with_pulse("earshot record m.wav --duration 0.25 --rate 16000 --channels 1 --format "
                        "s16; soxi -s m.wav")) == "4000\n");
}

TEST_CASE_FIXTURE(SoundServer, "a capture sound places the live input in the scene") {
  must(
      "sox -n -r 48000 -b 16 in.wav synth 20 sine 1000 vol 0.5; sox -n -r 48000 quiet.wav trim 0 "
      "2");
  write(
      "s.json",
      R"({"sources": [{"sound": {"capture": true, "fallback": "quiet.wav"}, "position": [2, 0, 0]}]})");
  must(with_pulse(
      R"(pactl load-module module-null-sink sink_name=mic rate=48000 norewinds=1 sink_properties=device.description=Mic
      paplay -d mic --latency-msec=50 in.wav & monitor; earshot play s.json --input-device 'of Mic' --latency 300; end_monitor)"));
  const Audio heard = decode("heard.wav");
  CHECK(max_error(heard.channel(1), 0, heard.frames(), 0) == doctest::Approx(0.25).epsilon(0.002));
  CHECK(first_sound(heard.channel(0)) == heard.frames());
}

TEST_CASE_FIXTURE(SoundServer,
                  "on JACK at another rate, the scene is converted and keeps its pitch") {
  write("s.json", tone(1000, 30));
  must(isolated(
      R"sh(jackd -n $JACK_DEFAULT_SERVER --no-realtime -d dummy -r 44100 -p 4096 >/dev/null 2>&1 &
      until_true 'jack_lsp | grep playback'; earshot play s.json --latency 1000 2>log & play=$!
      until_true 'jack_lsp | grep Earshot'; sleep 1
      jack_rec -f heard.wav -d 1 -B 65536 "$(jack_lsp | grep -m1 Earshot)"; kill -INT $play; wait $play)sh"));
  CHECK_CONTAINS(read("log"), "converting from 48000 Hz to 44100 Hz");
  const Audio heard = decode("heard.wav");
  CHECK(frequency_of(heard.interleaved, 8192, 12288, heard.rate) ==
        doctest::Approx(1000).epsilon(0.001));
}

}  // namespace
}  // namespace earshot::test
