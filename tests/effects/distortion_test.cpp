#include "effects/bench.h"

namespace bench {

TEST_CASE("a distortion with no edge is its two filters and its gain") {
  const auto response = run(Type::distortion,
                            {{"edge", 0},
                             {"gain", 0.5},
                             {"lowpass_cutoff", 3000},
                             {"eq_center", 1000},
                             {"eq_bandwidth", 400}},
                            impulse(4800))[0];
  for (const double hertz : {100, 820, 1000, 1220, 3000, 6000}) {
    const auto low = prototype_s(hertz, 3000, 2 * kRate);
    const auto band = prototype_s(hertz, 1000, 2 * kRate);
    const auto expected = 0.5 / (low * low + std::numbers::sqrt2 * low + 1.0) * 0.4 * band /
                          (band * band + 0.4 * band + 1.0);
    check_near(decibels(gain_at(response, hertz)), decibels(std::abs(expected)), 0.2);
  }
}

TEST_CASE("a distortion's edge takes a sine to a square wave, with little aliasing") {
  const auto distorted = [](double edge) {
    return second_half(
        run(Type::distortion,
            {{"edge", edge}, {"gain", 1}, {"eq_center", 1000}, {"eq_bandwidth", 24000}},
            tone(1010, 0.25, 9600))[0]);
  };
  double last_third = 0;
  for (const double edge : {0.1, 0.2, 0.4, 1.0}) {
    const Signal out = distorted(edge);
    const double third = amplitude_at(out, 3030) / amplitude_at(out, 1010);
    CHECK(third > last_third);
    last_third = third;
  }
  CHECK(amplitude_at(distorted(0), 3030) < 1e-6);
  const Signal square = distorted(1);
  check_near(amplitude_at(square, 1010), 4 / std::numbers::pi, 0.01);
  check_near(last_third, 1.0 / 3, 0.01);
  // The 45th harmonic, at -33 dB, folds to here at the outer rate, and the 93rd at the inner one.
  for (const double alias : {2550, 2070}) CHECK(decibels(amplitude_at(square, alias)) < -60);
}

}  // namespace bench
