#include "effects/bench.h"

namespace bench {
namespace {

constexpr int kWahRate = 16000;

/// The gain, in the last 50 ms, of a faint tone on top of levels that steer the peak.
double wah_gain(Settings settings, Signal levels, double hertz) {
  const int frames = static_cast<int>(levels.size());
  const Signal plain = run(Type::autowah, settings, levels, kWahRate)[0];
  const Signal probe = tone(hertz, 1e-4, frames, kWahRate);
  for (int i = 0; i < frames; ++i) levels[i] += probe[i];
  Signal heard = run(Type::autowah, settings, levels, kWahRate)[0];
  for (int i = 0; i < frames; ++i) heard[i] -= plain[i];
  return rms(part(heard, frames - 800, 800)) / rms(probe);
}

double wah_hertz(double opening) { return 20 + 2480 * opening; }

}  // namespace

TEST_CASE("an autowah's peak rises with the level, as far as peak_gain lets it") {
  for (const auto& [peak_gain, open_level] :
       {std::pair{31621.0, 1.0}, {11.22, 0.2254}, {0.00003, 0.0203}}) {
    for (const double opening : {0.25, 0.5, 2.0}) {
      const Signal level(8000, static_cast<float>(opening * open_level));
      const double hertz = wah_hertz(std::min(opening, 1.0));
      check_near(decibels(wah_gain({{"peak_gain", peak_gain}}, level, hertz)), 20, 0.5);
      CHECK(decibels(wah_gain({{"peak_gain", peak_gain}}, level, hertz / 2)) < 1);
    }
  }
}

TEST_CASE("an autowah's peak has a third of the resonance's decibels") {
  for (const double resonance : {2, 30, 1000})
    check_near(decibels(wah_gain({{"resonance", resonance}}, Signal(8000, 1), 2500)),
               decibels(resonance) / 3, 0.1);
}

TEST_CASE("an autowah's attack and release are time constants") {
  // The middle of what is measured comes one second after the step.
  const Signal rising(kWahRate + 400, 1);
  const Settings slow_attack = {{"attack_time", 1}, {"release_time", 0.5}, {"peak_gain", 31621}};
  CHECK(decibels(wah_gain(slow_attack, rising, wah_hertz(1 - std::exp(-1)))) > 19);

  Signal falling(800, 1);
  falling.resize(800 + kWahRate + 400, 0.25F);
  const Settings slow_release = {{"attack_time", 0.001}, {"release_time", 1}, {"peak_gain", 31621}};
  CHECK(decibels(wah_gain(slow_release, falling, wah_hertz(0.25 + 0.75 * std::exp(-1)))) > 19);
}

}  // namespace bench
