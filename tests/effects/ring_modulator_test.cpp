#include "effects/bench.h"

namespace bench {

TEST_CASE("a ring modulator gives sidebands by its carrier's Fourier series") {
  constexpr double kPi = std::numbers::pi;
  const std::vector<std::vector<double>> series = {
      {1, 0, 0}, {2 / kPi, 1 / kPi, 2 / (3 * kPi)}, {4 / kPi, 0, 4 / (3 * kPi)}};
  for (const int waveform : {0, 1, 2}) {
    const auto out = second_half(run(
        Type::ring_modulator, {{"frequency", 130}, {"highpass_cutoff", 0}, {"waveform", waveform}},
        tone(5000, 1, 9600))[0]);
    CHECK(amplitude_at(out, 5000) < 0.002);
    for (const int harmonic : {-3, -2, -1, 1, 2, 3})
      check_near(amplitude_at(out, 5000 + 130 * harmonic),
                 series[waveform][std::abs(harmonic) - 1] / 2, 0.002);
  }
}

TEST_CASE("a ring modulator at 0 Hz is its high-pass filter, which is OpenAL Soft's") {
  for (const double cutoff : {200, 800}) {
    const auto response = run(Type::ring_modulator, {{"frequency", 0}, {"highpass_cutoff", cutoff}},
                              impulse(4800))[0];
    for (const auto& [ratio, level] :
         {std::pair{0.25, -23.6}, {0.5, -10.1}, {1.0, 5.6}, {2.0, 2.0}, {8.0, 0.1}})
      check_near(decibels(gain_at(response, cutoff * ratio)), level, 0.1);
  }
}

}  // namespace bench
