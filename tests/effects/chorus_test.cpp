#include <numeric>

#include "effects/bench.h"

namespace bench {

TEST_CASE("a chorus and a flanger sweep their delays by the waveform, rate, depth and phase") {
  // A cubic interpolates a ramp exactly, so the output tells the delay.
  Signal ramp(12000);
  std::iota(ramp.begin(), ramp.end(), 0.0F);
  for (const auto& [type, delay] : {std::pair{Type::chorus, 0.016}, {Type::flanger, 0.003}}) {
    for (const auto& [waveform, phase] : {std::pair{0, 90}, {1, -45}, {1, 180}}) {
      const auto out = run(type,
                           {{"waveform", waveform},
                            {"phase", phase},
                            {"rate", 7},
                            {"depth", 0.6},
                            {"feedback", 0},
                            {"delay", delay}},
                           ramp);
      for (int i = 2000; i < 12000; i += 397) {
        for (const int side : {0, 1}) {
          const double sine = std::sin(kTurn * (7.0 * i / kRate + side * phase / 360.0));
          const double wave = waveform == 0 ? sine : std::asin(sine) * 4 / kTurn;
          check_near(ramp[i] - out[side][i], delay * kRate * (1 + 0.6 * wave), 0.002);
        }
      }
    }
  }
}

TEST_CASE("a flanger's feedback repeats the delay, with its sign") {
  for (const double feedback : {-0.5, 0.75}) {
    const auto out = run(Type::flanger, {{"depth", 0}, {"feedback", feedback}}, impulse(400));
    Signal expected(400);
    for (int i = 1; i <= 4; ++i) expected[96 * i] = static_cast<float>(std::pow(feedback, i - 1));
    CHECK(out == Channels{expected, expected});
  }
}

}  // namespace bench
