#include "physics/closed_form.h"
#include "support/claims.h"

namespace earshot::test {
namespace {

constexpr Frame kFrames = 4 * kRate;

Mover fly_by() { return line({-60, 0, -5}, {30, 0, 0}); }

double null_of(const Mover& source, const Mover& listener, int rate = kRate) {
  const Signal out =
      render_mono(tone_scene(source, listener, R"("distance_delay": true)", "", rate), kFrames);
  return null_db(out, settled_frame(source, listener), kFrames, heard_tone(source, listener));
}

TEST_CASE("straight paths null against the closed form") {
  const Mover walker = line({10, 1, 40}, {-4, 0, -21});
  check_published_db("fly-by", null_of(fly_by(), still({})), -125);
  check_published_db("fly-by from 44.1 kHz", null_of(fly_by(), still({}), 44100), -125);
  check_published_db("oblique", null_of(line({-41, 22, 30}, {20, -9, -18}), still({1, 2, 3})),
                     -125);
  check_published_db("moving listener", null_of(still({}), fly_by()), -125);
  check_published_db("both moving", null_of(fly_by(), walker), -108);
}

TEST_CASE("curved paths null against the closed form") {
  check_published_db("orbit", null_of(orbit({3, 1, -8}, 5, 2), still({})), -125);
  check_published_db("both on orbits", null_of(orbit({3, 1, -12}, 5, 2), orbit({}, 2, 3)), -125);
  // The natural spline through (0, a), (2, b), (4, a) is a + (b - a) * (3u - u^3) / 2, where u
  // rises from 0 to 1 and falls back. Through three points in a line it is that line.
  const Mover spline{[](double t) {
                       const double u = 1 - std::abs(t - 2) / 2;
                       return Vec3{-50 + 25 * t, 0, -30 + 25 * (3 * u - u * u * u) / 2};
                     },
                     R"({"keys": [[0, [-50, 0, -30]], [2, [0, 0, -5]], [4, [50, 0, -30]]],
                         "interpolation": "spline"})"};
  check_published_db("spline", null_of(spline, still({})), -125);
}

TEST_CASE("corners limit the null, by the change in speed along the line of sight") {
  const auto square = [](double side) {
    return circuit({{5, 0, -5}, {5 + side, 0, -5}, {5 + side, 0, -5 - side}, {5, 0, -5 - side}},
                   0.5);
  };
  check_published_db("a square at 30 m/s", null_of(square(15), still({})), -51);
  check_published_db("a square at 1.5 m/s", null_of(square(0.75), still({})), -81);
  check_published_db("to and fro at 30 m/s",
                     null_of(circuit({{5, 0, 0}, {20, 0, 0}}, 0.5), still({})), -44);
}

TEST_CASE("a corner in the path, or a pass through the listener, leaves no phase error behind") {
  const Mover corner{
      [](double t) {
        return Vec3{20 + 30 * std::abs(t - 1.00031), 0, 0};
      },
      splice(R"({"keys": [[0, [$, 0, 0]], [1.00031, [20, 0, 0]], [5.00031, [140, 0, 0]]]})",
             20 + 30 * 1.00031)};
  for (const Mover& source : {corner, line({-30.01, 0, 0}, {30, 0, 0})}) {
    const Signal out = render_mono(tone_scene(source, still({})), kFrames);
    check_published_db("after a corner",
                       null_db(out, 60000, kFrames, heard_tone(source, still({}))), -125);
    CHECK(max_error(out, 0, kFrames, 0) < 1.001);
  }
}

TEST_CASE(
    "a start off the tick grid at the nearest point nulls too, with a velocity given or not") {
  const double start = 96037.0 / kRate;
  for (const char* velocity : {"", R"("velocity": [30, 0, 0])"}) {
    const Signal out = render_mono(tone_scene(fly_by(), still({}), R"("distance_delay": true)",
                                              splice(R"("start": $, $)", start, velocity)),
                                   kFrames);
    CHECK(figure(splice("a late start $", velocity),
                 null_db(out, settled_frame(fly_by(), still({}), start), kFrames,
                         heard_tone(fly_by(), still({}), start))) < -107);
  }
}

TEST_CASE("nothing has drifted after ten minutes") {
  constexpr Frame kEnd = Frame{600} * kRate;
  for (const Mover& source : {orbit({3, 1, -12}, 5, 2.7), line({-17970, 0, -5}, {30, 0, 0}, 600)}) {
    const preflight::PreparedScene program =
        load(splice(R"({"output": {"layout": "mono", "duration": 600}, $})",
                    tone_scene(source, still({}), R"("distance_delay": true)", "", 44100)));
    player::OwnAl engine(program.scene);
    player::Player player(program.scene, engine);
    Signal second(kRate);
    while (player.clock() < kEnd) player.render(kRate, second.data());
    const Formula tone = heard_tone(source, still({}));
    check_published_db(
        "the last second of ten minutes",
        null_db(second, 0, kRate, [&](double frame) { return tone(frame + kEnd - kRate); }), -125);
  }
}

TEST_CASE("without delay, the phase is the integral of the Doppler formula") {
  const Signal out = render_mono(tone_scene(fly_by(), still({}), ""), kFrames);
  const auto distance = [](double t) { return std::hypot(30 * t - 60, 5); };
  const auto ratio = [&](double t) {
    return kSoundSpeed / (kSoundSpeed + 30 * (30 * t - 60) / distance(t));
  };
  std::vector<double> played(kFrames);
  for (int i = 1; i < kFrames; ++i) played[i] = played[i - 1] + ratio((i - 0.5) / kRate) / kRate;
  check_published_db("fly-by without delay",
                     null_db(out, 480, kFrames,
                             [&](double frame) {
                               return std::sin(2 * kPi * 1000 * played[static_cast<int>(frame)]) /
                                      distance(frame / kRate);
                             }),
                     -111);
}

TEST_CASE("a fly-by adds nothing outside the tone's band") {
  for (const bool delay : {true, false}) {
    const std::string scene =
        tone_scene(fly_by(), still({}), splice(R"("distance_delay": $)", delay));
    const Frame from = delay ? settled_frame(fly_by(), still({})) : 480;
    const Rendering stereo = render(splice(R"({"output": {"duration": 4}, $})", scene));
    for (const Signal& out : {render_mono(scene, kFrames), stereo.channel(0), stereo.channel(1)}) {
      check_published_db(splice("artefacts, delay $", delay),
                         worst_out_of_band_db(out, from, kFrames, 700, 1400), -124);
    }
  }
}

}  // namespace
}  // namespace earshot::test
