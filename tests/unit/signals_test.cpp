#include <cmath>

#include "dsp/quantize.h"
#include "support/scenes.h"

namespace earshot::test {
namespace {

Signal signal(const std::string& members) {
  return render_mono(splice(R"("sources": [{"sound": {$}}])", members));
}

TEST_CASE("sines and sweeps follow their formulas") {
  CHECK(max_error(signal(R"("signal": "sine", "frequency": 997.5, "amplitude": 0.5)"), 0, kRate,
                  [](double i) { return 0.5 * std::sin(2 * kPi * 997.5 * i / kRate); }) < 1e-7);
  CHECK(max_error(signal(R"("signal": "sweep", "from": 100, "to": 1600, "duration": 2)"), 0,
                  2 * kRate, [](double i) {
                    return std::sin(2 * kPi * 100 * (std::pow(4, i / kRate) - 1) / std::log(4));
                  }) < 1e-7);
  CHECK(max_error(signal(R"("signal": "sweep", "from": 100, "to": 900, "scale": "linear")"), 0,
                  kRate, [](double i) {
                    return std::sin(2 * kPi * (100 + 400 * i / kRate) * i / kRate);
                  }) < 1e-7);
}

TEST_CASE("noise is uniform, and SplitMix64 from its seed") {
  const Signal noise = signal(R"("signal": "noise")");
  CHECK(rms(noise, 0, kRate) == doctest::Approx(1 / std::sqrt(3)).epsilon(0.01));
  CHECK(noise[0] == doctest::Approx(static_cast<double>(0xE220A8397B1DCDAF) * 0x1p-63 -
                                    1));  // its first output for seed 0
  CHECK(signal(R"("signal": "noise", "seed": 1)") != noise);
}

TEST_CASE("quantising rounds to nearest, saturates, and counts what it clips") {
  const Signal samples{0.4F / 32768, 0.6F / 32768, -1.6F / 32768, -1, 1, 1.5, -1e30F};
  std::vector<std::int32_t> levels(samples.size());
  CHECK(dsp::quantize(samples, 16, levels.data()) == 2);
  for (std::int32_t& level : levels) level /= 65536;
  CHECK(levels == std::vector{0, 1, -2, -32768, 32767, 32767, -32768});
  CHECK(dsp::quantize(samples, 32, levels.data()) == 2);
  CHECK(levels[5] == 2147483647);
  CHECK(dsp::peak_of(samples) == 1e30F);
}

}  // namespace
}  // namespace earshot::test
