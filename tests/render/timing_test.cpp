#include <cmath>

#include "support/scenes.h"

namespace earshot::test {
namespace {

/// On the tick grid, next to it, and well off it.
constexpr std::array<int, 5> kFrames{640, 641, 677, 703, 1001};

constexpr const char* kNoise = R"({"signal": "noise", "seed": 7, "duration": 0.1})";
constexpr const char* kConstant = R"({"signal": "constant"})";

Signal noise() { return audible(render_mono(splice(R"("sources": [{"sound": $}])", kNoise))); }

/// `signal`, `shift` frames late.
Formula shifted(const Signal& signal, int shift) {
  return [&signal, shift](double frame) { return signal.at(static_cast<int>(frame) - shift); };
}

Signal with_events(const char* sound, const std::string& events, Frame frames = 4000) {
  return render_mono(
      splice(R"("sources": [{"name": "a", "sound": $}], "events": [$])", sound, events), frames);
}

std::string event(int frame, const std::string& what) {
  return splice(R"({"at": {"frame": $}, "source": "a", $})", frame, what);
}

TEST_CASE("an impulse started at a frame is at that frame, with every resampler") {
  for (const auto& resampler : scene::kResamplers) {
    for (const int start : kFrames) {
      const Signal out =
          render(splice(R"({"output": {"layout": "mono", "resampler": "$"}, "sources":
          [{"sound": {"signal": "impulse", "duration": 0.01}, "start": {"frame": $}}]})",
                        resampler.name, start))
              .interleaved;
      REQUIRE(std::ssize(out) == start + 480);
      CHECK(max_error(out, 0, start + 480, [&](double frame) { return frame == start ? 1 : 0; }) ==
            0);
    }
  }
}

TEST_CASE("a time in seconds goes to the nearest frame") {
  const auto start = [](double seconds) {
    return first_sound(
        render_mono(splice(R"("sources": [{"sound": $, "start": $}])", kConstant, seconds)));
  };
  CHECK(start(100.4 / kRate) == 100);
  CHECK(start(100.6 / kRate) == 101);
}

TEST_CASE("stop, pause and rewind fade from their frame, over at most 64") {
  for (const char* action : {"stop", "pause", "rewind"}) {
    for (const int frame : kFrames) {
      const Signal out = with_events(kConstant, event(frame, splice(R"("do": "$")", action)));
      CHECK(max_error(out, 0, frame, 1) == 0);
      CHECK(out[frame] < 1);
      CHECK(max_error(out, frame + 64, 4000, 0) == 0);
      CHECK(largest_step(out) <= 1.0 / 64);
    }
  }
}

TEST_CASE("play after pause goes on from the frame of the pause") {
  const Signal sound = noise();
  for (const int frame : kFrames) {
    const Signal out = with_events(
        kNoise, event(frame, R"("do": "pause")") + "," + event(2003, R"("do": "play")"));
    CHECK(max_error(out, frame + 64, 2003, 0) == 0);
    CHECK(out[2003] != 0);
    CHECK(max_error(out, 2003 + 64, 4000, shifted(sound, 2003 - frame)) == 0);
  }
}

TEST_CASE("play on a playing source starts it again, unfaded") {
  const Signal sound = noise();
  for (const int frame : kFrames) {
    const Signal out = with_events(kNoise, event(frame, R"("do": "play")"));
    const Signal cut = with_events(kNoise, event(frame, R"("do": "stop")"));
    CHECK(max_error(out, frame, 4000, [&](double i) {
            return shifted(sound, frame)(i) + shifted(cut, 0)(i);
          }) < 2e-7);
  }
}

TEST_CASE("a seek lands on its frame, and crossfades without a dip") {
  const Signal sound = noise();
  for (const int frame : kFrames) {
    const std::string seek = event(frame, R"("set": {"offset": 0.03})");
    const Signal out = with_events(kNoise, seek);
    CHECK(max_error(out, 0, frame, shifted(sound, 0)) == 0);
    CHECK(out[frame] != sound[frame]);
    CHECK(max_error(out, frame + 64, 4000, shifted(sound, frame - 1440)) == 0);
    CHECK(max_error(with_events(kConstant, seek), 0, 4000, 1) == 0);
  }
}

TEST_CASE("a source's offset holds until it starts") {
  const Signal out = render_mono(
      splice(R"("sources": [{"sound": $, "start": {"frame": 77}, "offset": 0.05}])", kNoise));
  REQUIRE(out.size() == 77 + 2400);
  CHECK(first_sound(out) == 77);
  const Signal sound = noise();
  CHECK(max_error(out, 77 + 64, 77 + 2400, shifted(sound, 77 - 2400)) == 0);
}

TEST_CASE("queue joins land on their frames") {
  const Signal out = render_mono(R"("sources": [{"start": {"frame": 5}, "queue": [
      {"signal": "constant", "amplitude": 0.25, "duration": {"frame": 101}},
      {"signal": "constant", "amplitude": 0.5, "duration": {"frame": 1}},
      {"signal": "constant", "amplitude": 0.75, "duration": {"frame": 333}}]}])");
  REQUIRE(out.size() == 440);
  CHECK(max_error(out, 5, 106, 0.25) == 0);
  CHECK(out[106] == 0.5);
  CHECK(max_error(out, 107, 440, 0.75) == 0);
}

TEST_CASE("the resampler reads across the joins of loops and queues") {
  for (const auto& resampler : scene::kResamplers) {
    const auto play = [&](const std::string& sound) {
      return render(splice(R"({"output": {"layout": "mono", "duration": 0.05, "resampler": "$"},
          "sounds": {"cycle": {"signal": "sine", "frequency": 4410, "rate": 44100, "duration": {"frame": 10}}},
          "sources": [{"pitch": 1.3, $}]})",
                           resampler.name, sound))
          .interleaved;
    };
    const Signal whole =
        audible(play(R"("sound": {"signal": "sine", "frequency": 4410, "rate": 44100})"));
    CHECK(max_error(play(R"("sound": "cycle", "looping": true)"), 0, 2400, shifted(whole, 0)) <
          1e-7);
    CHECK(max_error(play(R"("queue": ["cycle", "cycle", "cycle"], "looping": true)"), 0, 2400,
                    shifted(whole, 0)) < 1e-7);
  }
}

TEST_CASE("a changed gain leaves earlier frames alone, glides, and has arrived within 128 frames") {
  for (const int frame : kFrames) {
    const std::string steps =
        splice(R"({"keys": [[0, 1], [$, 0.25]], "interpolation": "step"})", frame / double{kRate});
    for (const Signal& out :
         {with_events(kConstant, event(frame, R"("set": {"gain": 0.25})")),
          with_events(
              kConstant,
              splice(R"({"at": {"frame": $}, "listener": true, "set": {"gain": 0.25}})", frame)),
          render_mono(splice(R"("sources": [{"sound": $, "gain": $}])", kConstant, steps))}) {
      CHECK(max_error(out, 0, frame, 1) == 0);
      CHECK(max_error(out, frame + 128, 4000, 0.25) == 0);
      CHECK(largest_step(out) < 0.76 / 64);
    }
  }
}

TEST_CASE("what is set at the frame of a start holds from the first sample") {
  const Signal out =
      render_mono(splice(R"("sources": [{"name": "a", "sound": $, "start": {"frame": 677}}],
      "events": [$])",
                         kConstant, event(677, R"("set": {"gain": 0.5})")));
  CHECK(max_error(out, 677, 4000, 0.5) == 0);
}

TEST_CASE("events at one frame run in file order, after start and stop") {
  const std::string play = event(677, R"("do": "play")");
  const std::string stop = event(677, R"("do": "stop")");
  CHECK(with_events(kConstant, play + "," + stop).back() == 0);
  CHECK(with_events(kConstant, stop + "," + play).back() == 1);
  CHECK(
      render_mono(
          splice(R"("sources": [{"name": "a", "sound": $, "stop": {"frame": 677}}], "events": [$])",
                 kConstant, play),
          4000)
          .back() == 1);
}

TEST_CASE("a source on a track has no lag") {
  const Signal out = render_mono(R"("world": {"doppler_factor": 0},
      "listener": {"position": {"keys": [[0, [0, 0, 0]], [1, [0, 0, 3]]]}},
      "sources": [{"sound": {"signal": "constant"}, "start": {"frame": 677},
                   "gain": {"keys": [[0, 0.2], [1, 1]]},
                   "position": {"keys": [[0, [-20, 0, -2]], [1, [20, 0, -2]]]}}])",
                                 kRate);
  const auto gain = [](double frame) {
    const double t = frame / kRate;
    return (0.2 + 0.8 * t) / std::hypot(40 * t - 20, 2 + 3 * t);
  };
  CHECK(max_error(out, 677, 678, gain) < 1e-7);
  for (int frame = 704; frame + 64 < kRate; frame += 64) {
    REQUIRE(max_error(out, frame, frame + 1, gain) < 1e-7);
  }
  // Straight lines between the ticks would be 5e-6 off at the nearest point.
  CHECK(max_error(out, 677, kRate, gain) < 1e-6);
}

TEST_CASE("a pitch track glides: the phase is its integral") {
  const Signal out =
      render_mono(R"("sources": [{"sound": {"signal": "sine", "frequency": 1000, "duration": 2},
      "pitch": {"keys": [[0, 0.5], [1, 2]]}}])",
                  kRate);
  CHECK(null_db(out, 480, kRate, [](double frame) {
          const double t = frame / kRate;
          return std::sin(2 * kPi * 1000 * (0.5 * t + 0.75 * t * t));
        }) < -100);
}

TEST_CASE("a set replaces a track") {
  const Signal out = render_mono(splice(R"("sources": [{"name": "a", "sound": $, "gain":
      {"keys": [[0, 1], [0.01, 0.5], [0.02, 1]], "interpolation": "step", "loop": true}}], "events": [$])",
                                        kConstant, event(1001, R"("set": {"gain": 0.125})")));
  CHECK(out[700] == 0.5);
  CHECK(max_error(out, 1001 + 128, kRate, 0.125) == 0);
}

TEST_CASE("without a duration, the output lasts until the last sound has ended") {
  const auto frames = [](const std::string& source, const std::string& events = "") {
    return load(splice(R"({"sources": [{"name": "a", $}], "events": [$]})", source, events)).frames;
  };
  CHECK(frames(R"("sound": {"signal": "sine", "rate": 44100})") == 48000);
  CHECK(frames(R"("sound": {"signal": "sine"}, "pitch": 2, "start": 1)") == 72000);
  CHECK(frames(
            R"("sound": {"signal": "sine"}, "position": [0, 0, -1], "velocity": [0, 0, -343.3])") ==
        96000);
  CHECK(frames(R"("sound": {"signal": "sine"}, "looping": true, "stop": 2.5)") == 120000 + 63);
  CHECK(frames(R"("sound": {"signal": "sine"}, "looping": true)",
               event(100000, R"("set": {"looping": false})")) == 144000);
  CHECK(frames(R"("sound": {"signal": "sine"}, "start": null)", event(100, R"("do": "play")")) ==
        48100);
}

}  // namespace
}  // namespace earshot::test
