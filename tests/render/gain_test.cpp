#include <algorithm>
#include <cmath>
#include <set>

#include "math/random.h"
#include "support/claims.h"
#include "support/stems.h"

namespace earshot::test {
namespace {

/// A still source, with OpenAL's defaults.
struct Case {
  std::string model = "inverse_clamped";
  double reference = 1;
  double max = 100;
  double rolloff = 1;
  double gain = 1;
  double min_gain = 0;
  double max_gain = 1;
  double listener_gain = 1;
  double inner = 360;
  double outer = 360;
  double outer_gain = 0;
  Vec3 position;
  Vec3 direction;
  Vec3 listener;
  bool relative = false;
  bool per_source = false;
};

/// The specification's formulas and our rulings, written apart from the renderer. It notes each
/// ruling that it uses.
struct Reference {
  std::set<std::string> used;

  double ruled(const std::string& ruling, double value) {
    used.insert(ruling);
    return value;
  }

  double distance_gain(const Case& c, double d) {
    if (c.model == "none") return 1;
    if (c.model.ends_with("_clamped")) {
      if (c.max < c.reference) return ruled("max below reference", 1);
      d = std::min(std::max(d, c.reference), c.max);
    }
    if (c.model.starts_with("linear")) {
      if (c.reference == c.max) return ruled("linear with reference = max", 1);
      if (d > c.max) d = ruled("linear capped at max", c.max);
      const double gain = 1 - c.rolloff * (d - c.reference) / (c.max - c.reference);
      return gain < 0 ? ruled("linear below 0", 0) : gain;
    }
    if (c.reference == 0) return ruled(c.model.substr(0, 7) + " with reference 0", 1);
    if (c.model.starts_with("inverse")) {
      const double denominator = c.reference + c.rolloff * (d - c.reference);
      return denominator <= 0 ? ruled("denominator of 0 or less", 1) : c.reference / denominator;
    }
    return d == 0 ? ruled("exponent at distance 0", 1) : std::pow(d / c.reference, -c.rolloff);
  }

  double cone_gain(const Case& c, const Vec3& to_listener) {
    if (c.direction == Vec3{}) return 1;
    if (to_listener == Vec3{}) return ruled("cone at distance 0", 1);
    const double cosine = dot(c.direction, to_listener) / length(c.direction) / length(to_listener);
    const double angle = std::acos(std::clamp(cosine, -1.0, 1.0)) * 180 / kPi;
    if (angle <= c.inner / 2) return 1;
    if (angle >= c.outer / 2) return c.outer_gain;
    const double share = (angle - c.inner / 2) / (c.outer / 2 - c.inner / 2);
    return ruled("between the cones", (1 - share) + share * c.outer_gain);
  }

  double gain(const Case& c) {
    const Vec3 to_listener = c.relative ? -c.position : c.listener - c.position;
    double gain = c.gain * distance_gain(c, length(to_listener)) * cone_gain(c, to_listener);
    if (c.min_gain > c.max_gain) gain = ruled("min above max", c.max_gain);
    if (gain < c.min_gain) gain = c.min_gain;
    if (gain > c.max_gain) gain = c.max_gain;
    return gain * c.listener_gain;
  }
};

std::string scene_of(const Case& c) {
  const std::string model = splice(R"("distance_model": "$")", c.model);
  return splice(R"("world": {$},
      "listener": {"position": $, "gain": $, "orientation": {"yaw": 70, "pitch": 20}},
      "sources": [{"sound": {"signal": "constant", "duration": 0.01}, "position": $, "direction": $,
        "relative": $, "reference_distance": $, "max_distance": $, "rolloff_factor": $, "gain": $,
        "min_gain": $, "max_gain": $, "cone_inner_angle": $, "cone_outer_angle": $,
        "cone_outer_gain": $, $}])",
                c.per_source ? "" : model, json(c.listener), c.listener_gain, json(c.position),
                json(c.direction), c.relative, c.reference, c.max, c.rolloff, c.gain, c.min_gain,
                c.max_gain, c.inner, c.outer, c.outer_gain, c.per_source ? model : "");
}

Case random_case(Random& random) {
  const auto one_in = [&](int count) { return random.below(count) == 0; };
  const auto point = [&](double size) {
    return Vec3{random.between(-size, size), random.between(-size, size),
                random.between(-size, size)};
  };
  Case c;
  c.model = scene::kModels[random.below(7)].name;
  c.per_source = one_in(2);
  c.relative = one_in(4);
  c.reference = one_in(8) ? 0 : random.between(0.1, 8);
  c.max = one_in(8) ? c.reference : random.between(0, 30);
  c.rolloff = one_in(8) ? 0 : random.between(0, 3);
  c.gain = random.between(0, 1.5);
  c.listener_gain = random.between(0.2, 2);
  if (one_in(3)) c.min_gain = random.between(0, 0.6);
  if (one_in(3)) c.max_gain = random.between(0.2, 1);
  c.listener = point(5);
  c.position =
      (c.relative ? Vec3{} : c.listener) + (one_in(10) ? Vec3{} : point(one_in(3) ? 2 : 15));
  if (one_in(3)) return c;
  c.direction = point(3);
  c.inner = random.between(0, 200);
  c.outer = random.between(c.inner, 360);
  c.outer_gain = random.between(0, 1);
  return c;
}

TEST_CASE("the rendered gain is the formula's, over random cases that meet every ruling") {
  Random random(2);
  Reference reference;
  double worst = 0;
  for (int i = 0; i < 2000; ++i) {
    const Case c = random_case(random);
    INFO(scene_of(c));
    const double error = max_error(render_mono(scene_of(c)), 0, 480, reference.gain(c));
    REQUIRE(error < 1e-6);
    worst = std::max(worst, error);
  }
  CHECK(reference.used.size() == 11);
  check_published("largest gain error", worst, 6e-8);
}

TEST_CASE("the decibel formula of OpenAL 1.0 is the curve of the inverse models") {
  for (const double rolloff : {0.5, 1.0, 2.0}) {
    for (const double distance : {2.0, 3.0, 17.0, 80.0}) {
      const double level = -20 * std::log10(1 + rolloff * (distance - 2) / 2);
      for (const char* model : {"inverse", "inverse_clamped"}) {
        const Case c{
            .model = model, .reference = 2, .rolloff = rolloff, .position = {distance, 0, 0}};
        CHECK(max_error(render_mono(scene_of(c)), 0, 480, std::pow(10, level / 20)) < 1e-6);
      }
    }
  }
}

TEST_CASE("equal cone angles make a hard edge") {
  Case c{.inner = 90,
         .outer = 90,
         .outer_gain = 0.25,
         .position = {0, 0, -1},
         .direction = {0.9, 0, 1}};
  CHECK(render_mono(scene_of(c))[0] == 1);
  c.direction.x = 1.1;
  CHECK(render_mono(scene_of(c))[0] == 0.25);
}

TEST_CASE("an event on the world changes the model of the sources that have none of their own") {
  const Signal out = render_mono(R"(
      "defaults": {"sound": {"signal": "constant"}, "position": [4, 0, 0]},
      "sources": [{"gain": 0.5}, {"distance_model": "AL_EXPONENT_DISTANCE", "rolloff_factor": 2}],
      "events": [{"at": 0.5, "world": true, "set": {"distance_model": "none"}}])");
  CHECK(max_error(out, 0, 24000, 0.5 / 4 + 1.0 / 16) < 1e-7);
  CHECK(max_error(out, 24128, 48000, 0.5 + 1.0 / 16) < 1e-7);
}

TEST_CASE("the largest values that a scene can hold give finite samples") {
  const auto extreme = [](std::string_view layout, bool delay, double amplitude) {
    return splice(R"({"output": {"layout": "$", "duration": 0.04},
      "listener": {"gain": 3e38, "velocity": [3e38, 0, 0]},
      "world": {"distance_model": "exponent", "speed_of_sound": 1e-40, "doppler_factor": 3e38,
                "distance_delay": $},
      "defaults": {"sound": {"signal": "noise", "amplitude": $}, "rolloff_factor": 3e38},
      "sources": [{"pitch": 3e38, "position": [1e-30, 0, 0]}, {"pitch": 1e-40, "gain": 3e38},
                  {"gain": 0, "position": [0.5, 0, 0]},
                  {"position": {"keys": [[0, [3e38, 0, 0]], [1e-8, [-3e38, 0, 0]]]}}]})",
                  layout, delay, amplitude);
  };
  for (const auto& layout : scene::kLayouts) {
    for (const bool delay : {false, true}) {
      INFO(layout.name, ", delay ", delay);
      CHECK(repaired_samples(extreme(layout.name, delay, 1)) == 0);
    }
  }
  // A sound near the largest float does overflow the mix, which is then repaired.
  const std::string overflowing = extreme("mono", false, 3e38);
  CHECK(repaired_samples(overflowing) > 0);
  const Signal out = mix_of(load(overflowing));
  CHECK(all_finite(out));
  CHECK(first_sound(out) == 0);
}

}  // namespace
}  // namespace earshot::test
