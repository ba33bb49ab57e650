#include "physics/closed_form.h"
#include "support/claims.h"

namespace earshot::test {
namespace {

/// The frequency of the 1 kHz tone over the second half of a one-second render.
double heard_frequency(const std::string& scene) {
  return frequency_of(render_mono(scene, kRate), kRate / 2, kRate);
}

doctest::Approx hertz(double frequency) { return doctest::Approx(frequency).epsilon(1e-5); }

std::string world(bool delay, double factor = 1) {
  return splice(R"("distance_delay": $, "doppler_factor": $)", delay, factor);
}

TEST_CASE("the Doppler factor scales both velocities") {
  for (const bool delay : {false, true}) {
    for (const double factor : {0.0, 0.5, 1.0, 2.0}) {
      const std::string scene =
          tone_scene(line({0, 0, -80}, {0, 0, 30}), line({}, {0, 0, -10}), world(delay, factor));
      CHECK(heard_frequency(scene) ==
            hertz(1000 * (kSoundSpeed + factor * 10) / (kSoundSpeed - factor * 30)));
    }
  }
}

TEST_CASE("a velocity that is given replaces the path's, and pitch multiplies the shift") {
  for (const bool delay : {false, true}) {
    CHECK(heard_frequency(tone_scene(line({0, 0, -80}, {0, 0, 30}), still({}), world(delay),
                                     R"("velocity": [0, 0, 0])")) == hertz(1000));
    CHECK(heard_frequency(tone_scene(still({9, 0, 0}), still({}), world(delay),
                                     R"("velocity": [50, 7, 0], "pitch": 1.5)")) ==
          hertz(1500 * kSoundSpeed / (kSoundSpeed + 50)));
  }
}

TEST_CASE("a source and a listener with the same velocity have no shift") {
  for (const bool delay : {false, true}) {
    const Mover listener = line({}, {40, 0, 25});
    CHECK(heard_frequency(tone_scene(line({7, 1, -3}, {40, 0, 25}), listener, world(delay))) ==
          hertz(1000));
    CHECK(heard_frequency(tone_scene(still({7, 1, -3}), listener, world(delay),
                                     R"("relative": true)")) == hertz(1000));
  }
}

TEST_CASE("a path through the listener goes from one shift to the other") {
  for (const bool delay : {false, true}) {
    const Signal out =
        render_mono(tone_scene(line({-30, 0, 0}, {30, 0, 0}), still({}), world(delay)), 2 * kRate);
    CHECK(frequency_of(out, 10000, 47900) == hertz(1000 * kSoundSpeed / (kSoundSpeed - 30)));
    CHECK(frequency_of(out, 48100, 96000) == hertz(1000 * kSoundSpeed / (kSoundSpeed + 30)));
    // The tick of the pass may overshoot 1096 Hz by half the jump in frequency, to keep the phase.
    CHECK(largest_step(out) < 2 * kPi * (1096 + 88) / kRate);
  }
}

TEST_CASE("at and past the speed of sound the rate saturates six octaves away") {
  for (const bool delay : {false, true}) {
    for (const double mach : {1.0, 1.5, 40.0}) {
      const auto frequency = [&](double tone, double source_speed, double listener_speed) {
        return heard_frequency(splice(
            R"("world": {$}, "listener": {"velocity": [0, 0, $]}, "sources": [{"looping": true,
            "sound": {"signal": "sine", "frequency": $}, "position": [0, 0, -2], "velocity": [0, 0, $]}])",
            world(delay), listener_speed, tone, source_speed));
      };
      const double speed = mach * kSoundSpeed;
      CHECK(frequency(20, speed, 0) == hertz(20 * 64));
      CHECK(frequency(1000, 0, speed) == hertz(1000.0 / 64));
      CHECK(frequency(1000, speed, speed) == hertz(1000));
      CHECK(frequency(1000, -speed, 0) == hertz(1000 / (1 + mach)));
      CHECK(frequency(20, 0, -speed) == hertz(20 * (1 + mach)));
    }
  }
}

TEST_CASE("a supersonic source is silent until its first wavefront, then heard as it recedes") {
  for (const double mach : {1.0, 2.0}) {
    const std::string scene =
        tone_scene(line({-100, 0, -0.5}, {mach * kSoundSpeed, 0, 0}), still({}));
    CHECK(repaired_samples(splice(R"({"output": {"duration": 2}, $})", scene)) == 0);
    const Signal out = render_mono(scene, 2 * kRate);
    // The resampler rings for 16 of the slowed sound's frames before its start.
    CHECK(first_sound(out) >= 100 / kSoundSpeed * kRate - 16 * (1 + mach) - 1);
    CHECK(first_sound(out) <= 100 / kSoundSpeed * kRate + 2);
    CHECK(frequency_of(out, kRate, 2 * kRate) == doctest::Approx(1000 / (1 + mach)).epsilon(1e-4));
  }
}

TEST_CASE("a listener who outruns the sound never hears it start") {
  const Signal out = render_mono(tone_scene(still({}), line({10, 0, 0}, {400, 0, 0})), kRate);
  CHECK(first_sound(out) == kRate);
}

}  // namespace
}  // namespace earshot::test
