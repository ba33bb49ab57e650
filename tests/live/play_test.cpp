#include <cmath>

#include "playing.h"

namespace earshot::test {
namespace {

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
  Signal expected = rendered;
  expected.insert(expected.end(), rendered.begin() + 2 * 33600, rendered.end());
  // Without the zeros, a dropout on a busy machine makes no difference.
  Signal heard = decode("heard.wav").interleaved;
  std::erase(heard, 0.0F);
  std::erase(expected, 0.0F);
  REQUIRE(expected.size() > rendered.size());
  CHECK(bool{heard == expected});
}

TEST_CASE_FIXTURE(SoundServer,
                  "--to ends at its frame, and --loop joins the region with no click") {
  // The tone is at a crest at --from, and at a trough at --to.
  write(
      "s.json",
      R"({"output": {"duration": 2}, "sources": [{"sound": {"signal": "sine", "frequency": 101, "amplitude": 0.5},
      "gain": {"keys": [[0, 1], [2, 0.5]]}}]})");
  const Signal rendered = (must("earshot render s.json"), decode("s.wav").channel(0));
  Signal region(rendered.begin() + 12000, rendered.begin() + 36000);
  const auto heard_with = [&](const std::string& script) {
    must(with_pulse(splice("monitor; $ --from 0.25 --to 0.75 $; end_monitor", kPlay, script)));
    Signal heard = decode("heard.wav").channel(0);
    std::erase(heard, 0.0F);  // so a dropout on a busy machine makes no difference
    return heard;
  };
  std::erase(region, 0.0F);
  CHECK(bool{heard_with("") == region});

  const Signal looped = heard_with(R"sh(--loop & play=$!
      until_true "[ \$(tr -d '\0' < heard.f32 | wc -c) -gt $((4 * 192000)) ]"; interrupt $play)sh");
  int passes = 0;
  for (auto at = looped.begin();
       (at = std::search(at, looped.end(), region.begin() + 1024, region.end())) != looped.end();
       ++at)
    ++passes;
  CHECK(passes >= 3);
  // A pass that is late on a busy machine fades in over 64 frames.
  CHECK(largest_step(looped) < 0.3536 * (2 * kPi * 101 / kRate + 1.0 / 64));
}

TEST_CASE_FIXTURE(SoundServer, "a watched edit is heard without a click, and a broken one is not") {
  write("s.json", tone(500, 600));
  write("next.json", tone(750, 600));
  must(with_pulse(std::string("monitor; ") + kPlay +
                  R"( --watch 2>log & play=$!; until_true 'has_sound < heard.f32'
      echo '{"sorces": []}' > s.json; until_true 'grep "last good" log'; mv next.json s.json; until_true 'grep reloaded log'
      until_grown heard.f32 $((3 * 384000)); interrupt $play; end_monitor)"));
  CHECK_CONTAINS(read("log"), "did you mean `sources`?");
  Signal heard = decode("heard.wav").channel(0);
  heard = {heard.begin() + first_sound(heard), heard.begin() + last_sound(heard) - 1};
  CHECK(frequency_of(heard, 0, 9600) == doctest::Approx(500));
  CHECK(frequency_of(heard, std::ssize(heard) - 9600, std::ssize(heard)) == doctest::Approx(750));
  CHECK(largest_step(heard) < 0.3536 * 2 * kPi * 760 / kRate);
}

TEST_CASE_FIXTURE(SoundServer, "at the end, --watch waits for an edit and plays that from --from") {
  const char* scene =
      R"({"output": {"duration": 0.5, "layout": "$"}, "sources": [{"sound": {"signal": "noise", "amplitude": $}, "looping": true}]})";
  write("s.json", splice(scene, "stereo", 0.2));
  write("second.json", splice(scene, "stereo", 0.3));
  write("third.json", splice(scene, "binaural", 0.4));
  must(with_pulse(
      std::string("for s in s second third; do earshot render $s.json; done; monitor; ") + kPlay +
      R"sh( --watch --from 0.25 2>log & play=$!
      until_waits() { until_true "[ \$(grep -c 'waiting for the next edit' log) = $1 ]"; }
      until_waits 1; echo '{' > s.json; until_true 'grep "still waiting" log'
      mv second.json s.json; until_waits 2; mv third.json s.json; until_waits 3
      until_grown heard.f32 $((3 * 384000)); interrupt $play; end_monitor)sh"));
  Signal expected;
  for (const char* name : {"s.wav", "second.wav", "third.wav"}) {
    const Signal rendered = decode(name).interleaved;
    expected.insert(expected.end(), rendered.begin() + 2 * 12000, rendered.end());
  }
  Signal heard = decode("heard.wav").interleaved;
  std::erase(heard, 0.0F);
  std::erase(expected, 0.0F);
  CHECK(bool{heard == expected});
}

TEST_CASE_FIXTURE(SoundServer,
                  "with no device, or one that goes away, play gives exit 3 and one clear line") {
  write("s.json", tone(500, 600));
  const Outcome none = run(isolated("earshot play s.json"));
  CHECK(none.status == 3);
  CHECK(none.err == "earshot: there is no output device; is a sound server running?\n");
  const Outcome gone = run(with_pulse(
      "earshot play s.json --record r.wav & play=$!; until_playing; until_grown r.wav 9600; kill "
      "-9 $server; wait $play"));
  CHECK(gone.status == 3);
  CHECK_CONTAINS(gone.err, "has gone away");
  CHECK(decode("r.wav").frames() > 0);
}

TEST_CASE_FIXTURE(SoundServer,
                  "record returns a known signal intact, and survives Ctrl-C and kill -9") {
  must("sox -R -n -r 48000 -b 16 -c 2 in.wav synth 0.5 whitenoise pinknoise vol 0.5");
  for (const char* signal : {"INT", "KILL"}) {
    must(with_pulse(std::string("signal=") + signal +
                    R"(; rm -f out.wav; earshot record out.wav & recorder=$!
        until_recording; until_true '[ -s out.wav ]'; until_grown out.wav 9600; paplay --latency-msec=1000 in.wav
        until_true 'tail -c +1000 out.wav | has_sound && ! tail -c 96000 out.wav | has_sound'
        if [ $signal = INT ]; then interrupt $recorder; else kill -9 $recorder; ! wait $recorder; fi)"));
    CHECK(holds(decode("out.wav").interleaved, decode("in.wav").interleaved));
    CHECK(run("sox out.wav -n").err.empty());
  }
  const Outcome again = run(with_pulse("earshot record out.wav"));
  CHECK(again.status == 2);
  CHECK_CONTAINS(again.err, "--force");
  CHECK(must(with_pulse(
            "earshot record out.wav --force --duration 0.25 --rate 16000 --channels 1 --format "
            "s16; soxi -s out.wav")) == "4000\n");
}

TEST_CASE_FIXTURE(SoundServer, "a capture sound places the live input in the scene") {
  must(
      "sox -n -r 48000 -b 16 in.wav synth 1 sine 1000 vol 0.5 repeat 99; sox -n -r 48000 quiet.wav "
      "trim 0 2");
  write(
      "s.json",
      R"({"output": {"duration": 600}, "sources": [{"sound": {"capture": true, "fallback": "quiet.wav"}, "position": [2, 0, 0]}]})");
  must(with_pulse(R"(add_sink mic front-left,front-right sink_properties=device.description=Mic
      paplay -d mic --latency-msec=500 in.wav & monitor; earshot play s.json --input-device 'of Mic' --latency 300 & play=$!
      until_true 'has_sound < heard.f32'; until_grown heard.f32 96000; interrupt $play; end_monitor)"));
  const Audio heard = decode("heard.wav");
  CHECK(max_error(heard.channel(1), 0, heard.frames(), 0) == doctest::Approx(0.25).epsilon(0.002));
  CHECK(first_sound(heard.channel(0)) == heard.frames());
}

TEST_CASE_FIXTURE(SoundServer,
                  "on JACK at another rate, the scene is converted and keeps its pitch") {
  write("s.json", tone(1000, 600));
  must(with_jack("-r 44100 -p 4096", R"sh(earshot play s.json --latency 5000 2>log & play=$!
      until_true 'jack_lsp -c system:playback_2 | grep Earshot'
      jack_rec -f heard.wav -d 1 -B 65536 "$(jack_lsp | grep -m1 Earshot)"; interrupt $play
      earshot record in.wav --duration 0.25)sh"));
  CHECK_CONTAINS(read("log"), "converting from 48000 Hz to 44100 Hz");
  const Audio heard = decode("heard.wav");
  CHECK(frequency_of(heard.interleaved, 8192, 12288, heard.rate) ==
        doctest::Approx(1000).epsilon(0.001));
  CHECK(decode("in.wav").frames() == 12000);
}

TEST_CASE_FIXTURE(SoundServer, "a JACK server that goes away gives exit 3") {
  write("s.json", tone(1000, 600));
  const Outcome gone = run(with_jack("-p 4096", R"(earshot play s.json & play=$!
      until_true 'jack_lsp -c system:playback_2 | grep Earshot'; kill $server; wait $play)"));
  CHECK(gone.status == 3);
  CHECK_CONTAINS(gone.err, "has gone away");
}

}  // namespace
}  // namespace earshot::test
