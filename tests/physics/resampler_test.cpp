#include <algorithm>
#include <cmath>
#include <map>

#include "support/claims.h"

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

/// A tenth of a second of a sine, read at `rate` times `pitch`.
Signal short_tone(double frequency, int rate, int output_rate, double pitch = 1) {
  return render(splice(R"({"output": {"layout": "mono", "duration": 0.1, "rate": $}, "sources": [{
      "sound": {"signal": "sine", "frequency": $, "rate": $, "duration": $}, "pitch": $}]})",
                       output_rate, frequency, rate, 0.11 * pitch, pitch))
      .interleaved;
}

/// The SINAD's negative. Against the ideal tone and not a fitted one, so that errors of level and
/// phase count as noise.
double noise_db(double frequency, int rate, int output_rate = kRate) {
  return null_db(short_tone(frequency, rate, output_rate), output_rate / 100, output_rate / 10,
                 sine(frequency * kRate / output_rate));
}

/// The worst of the tones up to 0.36 of the lower rate, `steps` of them.
double worst_noise_db(int rate, int output_rate, int steps) {
  double worst = -INFINITY;
  for (int step = 1; step <= steps; ++step) {
    const double frequency = 0.36 * std::min(rate, output_rate) * step / steps;
    worst = std::max(worst, noise_db(frequency, rate, output_rate));
  }
  return worst;
}

TEST_CASE("sinc is transparent from 44.1 to 48 kHz up to 16 kHz") {
  double worst_level = 0;
  double worst_noise = -INFINITY;
  std::map<int, double> noise;
  for (int frequency = 250; frequency <= 16000; frequency += 250) {
    const Signal out = tone(frequency, 44100);
    noise[frequency] = null_db(out, 480, kRate, sine(frequency));
    worst_noise = std::max(worst_noise, noise[frequency]);
    worst_level = std::max(worst_level, std::abs(decibels(rms(out, 960, kRate) * std::sqrt(2))));
  }
  for (const auto& [frequency, sinad] : {std::pair{1000, 126}, {10000, 111}, {16000, 117}})
    check_published_db(splice("noise at $ Hz", frequency), noise[frequency], -sinad);
  check_published_db("worst noise", worst_noise, -108);
  check_published("worst level error in dB", worst_level, 0.00003);
}

TEST_CASE("the band that sinc keeps clean is a share of the lower rate") {
  struct Row {
    int rate;
    int output_rate;
    int sinad_in_band;
    int sinad_at_40;
    int sinad_at_45;
  };
  for (const Row& row : std::initializer_list<Row>{{8000, 48000, 107, 66, 20},
                                                   {16000, 48000, 110, 66, 20},
                                                   {22050, 48000, 108, 66, 20},
                                                   {24000, 48000, 106, 66, 20},
                                                   {32000, 48000, 110, 66, 20},
                                                   {44100, 48000, 108, 66, 20},
                                                   {48000, 44100, 103, 87, 29},
                                                   {88200, 48000, 109, 79, 26},
                                                   {96000, 48000, 113, 69, 23}}) {
    const std::string name = splice("noise from $ to $ Hz", row.rate, row.output_rate);
    const int lower = std::min(row.rate, row.output_rate);
    check_published_db(name, worst_noise_db(row.rate, row.output_rate, 144), -row.sinad_in_band);
    check_published_db(name + " at 0.40", noise_db(0.40 * lower, row.rate, row.output_rate),
                       -row.sinad_at_40);
    check_published_db(name + " at 0.45", noise_db(0.45 * lower, row.rate, row.output_rate),
                       -row.sinad_at_45);
  }
}

/// The sinc comes in 16 sizes an octave. These steps lie on either side of where the first octave's
/// change over, so they fit their filters worst.
std::vector<double> worst_steps() {
  std::vector<double> steps;
  for (int size = 0; size < 16; ++size) {
    for (const double side : {-1e-4, 1e-4}) steps.push_back(1 + (size + 0.5) / 16 + side);
  }
  return steps;
}

TEST_CASE("that band stays clean between the sizes of the stretched sinc") {
  double worst = -INFINITY;
  for (const double step : worst_steps())
    worst = std::max(worst, worst_noise_db(static_cast<int>(kRate * step), kRate, 36));
  check_published_db("noise at the worst step", worst, -101);
}

TEST_CASE("pitched up, sinc removes what would alias and keeps the rest") {
  const auto level_db = [](const Signal& out) {
    return decibels(rms(out, 480, std::ssize(out)) * std::sqrt(2));
  };
  check_published_db("16 kHz at pitch 2",
                     std::max(level_db(tone(16000, 44100, "2")), level_db(tone(16000, 48000, "2"))),
                     -115);
  double worst_alias = -INFINITY;
  double worst_kept = -INFINITY;
  std::vector<double> steps = worst_steps();
  steps.insert(steps.end(), {2.7, 4.0, 5.5, 8.0, 20.0});
  for (const double pitch : steps) {
    // Heard at these shares of the output's rate, a tone would fold to 0.36 or below.
    for (const double share : {0.64, 0.65, 0.67, 0.7, 0.8, 0.95, 1.3, 7.1}) {
      if (share < pitch / 2)
        worst_alias =
            std::max(worst_alias, level_db(short_tone(share * kRate / pitch, kRate, kRate, pitch)));
    }
    worst_kept = std::max(worst_kept, null_db(short_tone(16000 / pitch, kRate, kRate, pitch), 480,
                                              4800, sine(16000)));
  }
  check_published_db("the worst alias", worst_alias, -114);
  CHECK(figure("a tone pitched up to 16 kHz", worst_kept) < -101);
}

TEST_CASE("a pitch that sweeps through 1 does not click") {
  // At 20 kHz the tone lies on the filter's slope, so its level moves as the filter is stretched.
  for (const auto& [frequency, level] : {std::pair{1000, -126}, {14000, -115}, {20000, -100}}) {
    const Signal out = tone(frequency, kRate, R"({"keys": [[0, 0.9], [1, 1.1]]})");
    check_published_db(splice("sweep through pitch 1 at $ Hz", frequency),
                       worst_out_of_band_db(out, 480, kRate, 0.7 * frequency, 1.2 * frequency),
                       level);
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
