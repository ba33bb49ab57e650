#include "effects/bench.h"

namespace bench {

TEST_CASE("a pitch shifter moves a tone by its semitones and cents") {
  for (const auto& [semitones, cents] :
       {std::pair{12, 50}, {7, 0}, {0, 30}, {0, 0}, {-5, -17}, {-12, -50}}) {
    for (const double shifted : {140, 1110, 5000}) {
      const double hertz = shifted / std::exp2((semitones + cents / 100.0) / 12);
      INFO(hertz, " to ", shifted);
      const auto out = run(Type::pitch_shifter, {{"coarse_tune", semitones}, {"fine_tune", cents}},
                           tone(hertz, 1, 24000))[0];
      // All the power is at that frequency, in one phase through every splice.
      const Signal steady = part(out, 4800, 19200);
      check_near(amplitude_at(steady, shifted), 0.84, 0.005);
      check_near(rms(steady), 0.84 * std::sqrt(0.5), 0.003);
    }
  }
}

TEST_CASE("a pitch shifter keeps a voice's harmonics in proportion") {
  Signal voice(24000);
  for (int harmonic = 1; harmonic <= 8; ++harmonic) {
    const Signal partial = tone(85 * harmonic, 0.3 / harmonic, 24000);
    for (int i = 0; i < 24000; ++i) voice[i] += partial[i];
  }
  const Signal steady = part(run(Type::pitch_shifter, {}, voice)[0], 4800, 19200);
  for (int harmonic = 1; harmonic <= 8; ++harmonic)
    check_near(decibels(amplitude_at(steady, 170 * harmonic) * harmonic / 0.3), -1.5, 0.1);
}

TEST_CASE("a pitch shifter drops what it would raise past the Nyquist frequency") {
  CHECK(decibels(rms(second_half(run(Type::pitch_shifter, {}, tone(17000, 1, 9600))[0]))) < -60);
}

}  // namespace bench
