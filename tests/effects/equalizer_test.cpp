#include "effects/bench.h"

namespace bench {
namespace {

// The analogue prototypes of Bristow-Johnson's filters.

double low_shelf_gain(std::complex<double> s, double gain) {
  const double a = std::sqrt(gain);
  const double width = std::sqrt(a * ((a + 1 / a) * (1 / 0.75 - 1) + 2));
  return std::abs(a * (s * s + width * s + a) / (a * s * s + width * s + 1.0));
}

double peak_gain(double hertz, double center, double octaves, double gain) {
  const double angle = kTurn * center / kRate;
  const double width = 2 * std::sinh(std::numbers::ln2 / 2 * octaves * angle / std::sin(angle));
  const double a = std::sqrt(gain);
  const auto s = prototype_s(hertz, center);
  return std::abs((s * s + s * width * a + 1.0) / (s * s + s * width / a + 1.0));
}

}  // namespace

TEST_CASE("an equalizer's bands follow their formulas") {
  earshot::Random random(5);
  for (int trial = 0; trial < 6; ++trial) {
    Parameters parameters(Type::equalizer);
    for (const auto& info : find_type(Type::equalizer)->parameters)
      parameters.set(info.name, {info.min * std::pow(info.max / info.min, random.between(0, 1))});
    const auto of = [&](const char* name) { return parameters.number(name); };
    const auto effect = make(parameters);
    const auto response =
        run(*effect, impulse(static_cast<int>(effect->ring_out_seconds() * kRate)))[0];
    for (const double hertz :
         {20.0, 150.0, 700.0, of("mid1_center"), of("mid2_center"), 9000.0, 20000.0}) {
      const double expected =
          low_shelf_gain(prototype_s(hertz, of("low_cutoff")), of("low_gain")) *
          peak_gain(hertz, of("mid1_center"), of("mid1_width"), of("mid1_gain")) *
          peak_gain(hertz, of("mid2_center"), of("mid2_width"), of("mid2_gain")) *
          low_shelf_gain(1.0 / prototype_s(hertz, of("high_cutoff")), of("high_gain"));
      check_near(decibels(gain_at(response, hertz)), decibels(expected), 0.01);
    }
  }
}

TEST_CASE("an equalizer's bands are OpenAL Soft's") {
  const auto shelf = run(Type::equalizer, {{"low_gain", 4}}, impulse(4800))[0];
  for (const auto& [hertz, level] : {std::pair{50, 11.7}, {100, 10.3}, {200, 6.0}, {400, 1.7}})
    check_near(decibels(gain_at(shelf, hertz)), level, 0.1);
  const auto band = run(Type::equalizer, {{"mid1_gain", 4}}, impulse(4800))[0];
  for (const auto& [hertz, level] : {std::pair{250, 2.5}, {354, 6.0}, {500, 12.0}})
    check_near(decibels(gain_at(band, hertz)), level, 0.1);
}

TEST_CASE("a flat equalizer changes no bit") {
  CHECK(run(Type::equalizer, {}, noise(1, 1000))[0] == noise(1, 1000));
}

}  // namespace bench
