#include <complex>

#include "physics/closed_form.h"
#include "support/claims.h"

namespace earshot::test {
namespace {

Signal impulse_from(double distance, const std::string& world = R"("distance_delay": true)",
                    const std::string& source = R"("distance_model": "none")") {
  return render_mono(
      splice(R"("world": {$}, "sources": [{"sound": {"signal": "impulse", "duration": 0.01},
      "position": [0, 0, $], $}])",
             world, distance, source));
}

/// The phase delay at `frequency`, in frames, taken within half a cycle of `near`.
double arrival_of(const Signal& signal, double near, double frequency) {
  const double omega = 2 * kPi * frequency / kRate;
  std::complex<double> sum;
  for (int i = 0; i < std::ssize(signal); ++i)
    sum += double{signal[i]} * std::polar(1.0, -omega * (i - near));
  return near - std::arg(sum) / omega;
}

/// A constant source whose sound takes 4810.5 frames.
Signal distant(const std::string& events,
               const std::string& sound = R"("sound": {"signal": "constant"})") {
  return render_mono(splice(R"("world": {"distance_delay": true, "speed_of_sound": 480},
      "sources": [{"name": "a", $, "position": [0, 0, -48.105], "reference_distance": 48.105,
                   "direction": [0, 0, 1], "cone_inner_angle": 90, "cone_outer_angle": 180,
                   "cone_outer_gain": 0.25}],
      "events": [$])",
                            sound, events),
                     24000);
}

std::string at(int frame, const std::string& what) {
  return splice(R"({"at": {"frame": $}, "source": "a", $})", frame, what);
}

TEST_CASE("an impulse at 343.3 m arrives after exactly one second") {
  const Signal out = impulse_from(343.3);
  REQUIRE(out.size() == 48480);
  CHECK(max_error(out, 0, 48480, [](double frame) { return frame == 48000 ? 1 : 0; }) == 0);
}

TEST_CASE("an impulse arrives at its fraction of a frame") {
  double worst = 0;
  for (const double distance : {0.2, 1.0, 2.345, 17.0, 100.001, 999.9}) {
    const double expected = distance / kSoundSpeed * kRate;
    const Signal out = impulse_from(distance);
    for (const double frequency : {100.0, 3000.0, 16000.0}) {
      worst = std::max(worst, std::abs(arrival_of(out, expected, frequency) - expected));
    }
  }
  check_published("arrival error in frames", worst, 0.000011);
}

TEST_CASE("units do not matter, and the speed of sound scales the delay") {
  const auto scene = [](double unit) {
    return render(
               splice(
                   R"({"output": {"duration": 1}, "world": {"distance_delay": true, "speed_of_sound": $},
        "sources": [{"sound": {"signal": "sine"}, "reference_distance": $, "position": $}]})",
                   kSoundSpeed * unit, unit,
                   line(Vec3{-9, 0, -0.1} * unit, Vec3{30, 0, 0} * unit).track))
        .interleaved;
  };
  const Signal metres = audible(scene(1));
  for (const double unit : {0.001, 39.37}) {
    CHECK(max_error(scene(unit), 0, 2 * kRate,
                    [&](double i) { return metres[static_cast<int>(i)]; }) < 1e-6);
  }
  CHECK(first_sound(impulse_from(750, R"("distance_delay": true, "speed_of_sound": 1500)")) ==
        24000);
}

TEST_CASE("delay is on by the world, by a model's token, or for one source") {
  CHECK(first_sound(impulse_from(343.3, "")) == 0);
  CHECK(first_sound(
            impulse_from(343.3, R"("distance_delay": true)", R"("distance_delay": false)")) == 0);
  CHECK(first_sound(impulse_from(343.3, "",
                                 R"("distance_delay": true, "distance_model": "none")")) == 48000);
  const std::array<std::pair<const char*, double>, 3> laws{{{"INVERSE", 100 / (100 + 0.5 * 243.3)},
                                                            {"LINEAR", 1 - 0.5 * 243.3 / 900},
                                                            {"EXPONENT", std::pow(3.433, -0.5)}}};
  for (const auto& [law, gain] : laws) {
    for (const char* clamped : {"", "_CLAMPED"}) {
      const std::string model =
          splice(R"("distance_model": "AL_$_DISTANCE_DELAY$_AAX")", law, clamped);
      const std::string rolloff =
          R"("reference_distance": 100, "max_distance": 1000, "rolloff_factor": 0.5,)";
      CHECK(impulse_from(343.3, model, rolloff).at(48000) == doctest::Approx(gain));
      CHECK(impulse_from(343.3, "", rolloff + model).at(48000) == doctest::Approx(gain));
    }
  }
}

TEST_CASE("stop, pause and play arrive late by the travel time") {
  for (const char* sound :
       {R"("sound": {"signal": "constant"})",
        R"("queue": [{"signal": "constant", "duration": 0.03}, {"signal": "constant"}])"}) {
    for (const char* action : {R"("do": "stop")", R"("do": "pause")"}) {
      const Signal out = distant(at(2001, action) + "," + at(9000, R"("do": "play")"), sound);
      CHECK(max_error(out, 0, 4811 - 17, 0) == 0);
      CHECK(max_error(out, 4811 + 17, 4811 + 2001, 1) < 1e-6);
      CHECK(out[4811 + 2001] < 0.99);
      CHECK(max_error(out, 4811 + 2001 + 64, 4811 + 9000 - 17, 0) == 0);
      CHECK(max_error(out, 4811 + 9000 + 64, 24000, 1) < 1e-6);
    }
  }
}

TEST_CASE(
    "gain, cone and position changes arrive late, untouched before and whole within 128 frames") {
  for (
      const char* change :
      {R"("gain": 0.25)", R"("direction": [0, 0, -1])", R"("reference_distance": 12.02625)",
       R"("position": {"keys": [[0, [0, 0, -48.105]], [1, [0, 0, -48.105]]]}, "max_gain": 0.25)"}) {
    for (const int frame : {1000, 7013, 7050}) {
      const Signal out = distant(at(frame, splice(R"("set": {$})", change)));
      CHECK(max_error(out, 4900, frame + 4811, 1) < 1e-6);
      CHECK(max_error(out, frame + 4811 + 128, 24000, 0.25) < 1e-6);
    }
  }
}

TEST_CASE("a pitch change arrives late") {
  const Signal out = distant(at(6000, R"("set": {"pitch": 1.5})"),
                             R"("sound": {"signal": "sine", "frequency": 1000})");
  CHECK(null_db(out, 5300, 10811, [](double i) { return std::sin(2 * kPi * (i - 4810.5) / 48); }) <
        -100);
  CHECK(frequency_of(out, 10811 + 128, 24000) == doctest::Approx(1500).epsilon(1e-6));
}

TEST_CASE("a paused sound goes on in phase") {
  const Signal out = distant(at(2001, R"("do": "pause")") + "," + at(3010, R"("do": "play")"),
                             R"("sound": {"signal": "sine", "frequency": 1000})");
  CHECK(null_db(out, 8000, 24000,
                [](double i) { return std::sin(2 * kPi * (i - 4810.5 - 1009) / 48); }) < -100);
}

TEST_CASE("the listener's own changes are not delayed") {
  const Signal out = distant(R"({"at": {"frame": 9000}, "listener": true, "set": {"gain": 0.5}})");
  CHECK(max_error(out, 4900, 9000, 1) < 1e-6);
  CHECK(max_error(out, 9128, 24000, 0.5) < 1e-6);
}

TEST_CASE("several plays can be in flight at once") {
  const Signal out = render_mono(R"("world": {"distance_delay": true, "distance_model": "none"},
      "sources": [{"name": "a", "sound": {"signal": "impulse", "duration": 0.01}, "position": [343.3, 0, 0]}],
      "events": [)" + at(1000, R"("do": "play")") +
                                 "," + at(1000, R"("set": {"gain": 0.5})") + "," +
                                 at(1100, R"("do": "play")") + "]");
  REQUIRE(out.size() == 49100 + 480);
  CHECK(max_error(out, 0, 49580,
                  [](double i) { return i == 48000 ? 1 : 0.5 * (i == 49000 || i == 49100); }) == 0);
}

TEST_CASE("a jump is heard at once with no pitch sweep, and later changes take the new delay") {
  const std::string steps =
      R"({"keys": [[0, [0, 0, -$]], [0.5, [0, 0, -$]]], "interpolation": "step"})";
  for (const auto& [from, to] : {std::pair{3.433, 68.66}, std::pair{68.66, 3.433}}) {
    const Mover jumper{{}, splice(steps, from, to)};
    for (const std::string& scene :
         {tone_scene(jumper, still({})), tone_scene(still({}), jumper)}) {
      const Signal out =
          render_mono(scene + R"(, "events": [)" + at(40000, R"("do": "stop")") + "]");
      const auto stop = 40000 + std::lround(to / kSoundSpeed * kRate);
      CHECK(std::ssize(out) == stop + 63);
      CHECK(null_db(out, 24128, stop, [&, from = from, to = to](double i) {
              return std::sin(2 * kPi * 1000 * (i / kRate - from / kSoundSpeed)) / to;
            }) < -100);
    }
  }
}

TEST_CASE("the trace tells where the sound that is heard came from") {
  const Mover source = line({-60, 0, -5}, {30, 0, 0});
  const Rendering out =
      render(splice(R"({"output": {"duration": 3}, $})", tone_scene(source, still({}))));
  CHECK(out.trace.front().frame == 8640);  // the first instant after hypot(60, 5) / 343.3 seconds
  for (const player::TraceRow& row : out.trace) {
    const double t = static_cast<double>(row.frame) / kRate;
    const double e = emission_time(source.path, still({}).path, t);
    CHECK(std::abs(out.traced(row.frame, "delay") - (t - e)) < 1e-10);
    CHECK(std::abs(out.traced(row.frame, "azimuth") - std::atan2(60 - 30 * e, 5) * 180 / kPi) <
          1e-7);
  }
}

TEST_CASE("a delay of a minute is exact, and none is longer than 300 s") {
  const auto frames = [](double distance) {
    return load(splice(R"({"world": {"distance_delay": true},
        "sources": [{"sound": {"signal": "sine"}, "position": [$, 0, 0]}]})",
                       distance))
        .frames;
  };
  CHECK(frames(60 * kSoundSpeed) == 61 * kRate);
  CHECK(frames(1e30) == 301 * kRate);
}

}  // namespace
}  // namespace earshot::test
