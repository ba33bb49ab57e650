#include <cmath>

#include "support/scenes.h"

namespace earshot::test {
namespace {

Signal tone(double frequency, int rate, const std::string& pitch = "1",
            std::string_view resampler = "sinc") {
  return render(
             splice(
                 R"({"output": {"layout": "mono", "duration": 1, "resampler": "$"}, "sources": [{"looping": true,
      "sound": {"signal": "sine", "frequency": $, "rate": $}, "pitch": $}]})",
                 resampler, frequency, rate, pitch))
      .interleaved;
}

Formula sine(double frequency) {
  return [frequency](double frame) { return std::sin(2 * kPi * frequency * frame / kRate); };
}

TEST_CASE("sinc is transparent from 44.1 to 48 kHz up to 16 kHz") {
  double worst_level = 0;
  double worst_sinad = INFINITY;
  for (int frequency = 250; frequency <= 16000; frequency += 250) {
    const Signal out = tone(frequency, 44100);
    // Against the ideal tone and not a fitted one, so errors of level and phase count as noise.
    const double sinad = -null_db(out, 480, kRate, sine(frequency));
    if (frequency == 1000 || frequency == 10000 || frequency == 16000)
      figure(splice("SINAD at $ Hz", frequency), sinad);
    worst_sinad = std::min(worst_sinad, sinad);
    worst_level = std::max(worst_level, std::abs(decibels(rms(out, 960, kRate) * std::sqrt(2))));
  }
  CHECK(figure("worst SINAD", worst_sinad) >= 90);
  CHECK(figure("worst level error in dB", worst_level) < 0.1);
}

TEST_CASE("pitched up, sinc removes what would alias and keeps the rest") {
  for (const int rate : {44100, 48000}) {
    CHECK(figure("16 kHz at pitch 2",
                 decibels(rms(tone(16000, rate, "2"), 480, kRate) * std::sqrt(2))) < -80);
    for (const double pitch : {1.9, 2.7, 4.0, 5.5, 8.0, 20.0}) {
      CAPTURE(pitch);
      const std::string setting = splice("$", pitch);
      for (const double frequency : {std::ceil(31000 / pitch), 17000.0}) {
        CHECK(decibels(rms(tone(frequency, rate, setting), 480, kRate) * std::sqrt(2)) < -80);
      }
      const double kept = std::floor(16000 / pitch);
      CHECK(null_db(tone(kept, rate, setting), 480, kRate, sine(kept * pitch)) < -80);
    }
  }
}

TEST_CASE("a pitch that sweeps through 1 does not click") {
  for (const double frequency : {1000.0, 14000.0, 20000.0}) {
    const Signal out = tone(frequency, kRate, R"({"keys": [[0, 0.9], [1, 1.1]]})");
    // At 20 kHz the tone lies on the filter's slope, so its level moves as the filter is stretched.
    CHECK(figure(splice("sweep through pitch 1 at $ Hz", frequency),
                 worst_out_of_band_db(out, 480, kRate, 0.7 * frequency, 1.2 * frequency)) <
          (frequency < 16000 ? -100 : -70));
  }
}

TEST_CASE("linear and cubic are the textbook interpolators") {
  const auto sample = [](double index) {
    return index < 0 ? 0 : std::sin(2 * kPi * 5000 * index / 44100);
  };
  const auto interpolated = [&](bool cubic) {
    return [&, cubic](double frame) {
      const double n = std::floor(frame * 44100 / kRate);
      const double t = frame * 44100 / kRate - n;
      if (!cubic) return (1 - t) * sample(n) + t * sample(n + 1);
      return ((-t * t * t + 2 * t * t - t) * sample(n - 1) +
              (3 * t * t * t - 5 * t * t + 2) * sample(n) +
              (-3 * t * t * t + 4 * t * t + t) * sample(n + 1) +
              (t * t * t - t * t) * sample(n + 2)) /
             2;
    };
  };
  CHECK(max_error(tone(5000, 44100, "1", "linear"), 0, kRate, interpolated(false)) < 1e-6);
  CHECK(max_error(tone(5000, 44100, "1", "cubic"), 0, kRate, interpolated(true)) < 1e-6);
}

}  // namespace
}  // namespace earshot::test
