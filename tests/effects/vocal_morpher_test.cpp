#include "effects/bench.h"

namespace bench {
namespace {

Signal phoneme_response(double phoneme, double semitones = 0) {
  return run(Type::vocal_morpher,
             {{"phoneme_a", phoneme},
              {"phoneme_b", phoneme},
              {"phoneme_a_coarse_tuning", semitones},
              {"phoneme_b_coarse_tuning", semitones}},
             impulse(4800))[0];
}

bool has_peak_near(const Signal& response, double hertz) {
  return gain_at(response, hertz) >
         std::max(gain_at(response, hertz * 0.88), gain_at(response, hertz * 1.12));
}

}  // namespace

TEST_CASE("a vocal morpher's vowels have the first two formants of a man's voice") {
  constexpr int kFirstVowel = 5;
  const std::pair<double, double> formants[] = {{730, 1090}, {660, 1720}, {640, 1190}, {570, 840},
                                                {530, 1840}, {490, 1350}, {390, 1990}, {270, 2290},
                                                {440, 1020}, {300, 870}};
  for (int i = 0; i < std::ssize(formants); ++i) {
    for (const int semitones : {-12, 0, 7}) {
      CAPTURE(i);
      const Signal response = phoneme_response(kFirstVowel + i, semitones);
      CHECK(has_peak_near(response, formants[i].first * std::exp2(semitones / 12.0)));
      CHECK(has_peak_near(response, formants[i].second * std::exp2(semitones / 12.0)));
    }
  }
}

TEST_CASE("each of a vocal morpher's phonemes is heard, and unlike every other") {
  Channels responses;
  for (int phoneme = 0; phoneme < 30; ++phoneme) {
    const Signal response = part(phoneme_response(phoneme), 0, 500);
    CHECK(rms(response) > 0.003);
    for (Signal other : responses) {
      for (int i = 0; i < 500; ++i) other[i] -= response[i];
      CHECK(rms(other) > 0.1 * rms(response));
    }
    responses.push_back(response);
  }
}

TEST_CASE("a vocal morpher fades between its phonemes by its waveform and rate") {
  const Signal in = tone(600, 0.1, 24000);
  const auto morphed = [&](double a, double a_tuning, double b, double b_tuning, int waveform) {
    return run(Type::vocal_morpher,
               {{"phoneme_a", a},
                {"phoneme_a_coarse_tuning", a_tuning},
                {"phoneme_b", b},
                {"phoneme_b_coarse_tuning", b_tuning},
                {"waveform", waveform},
                {"rate", 3}},
               in)[0];
  };
  const Signal first = morphed(0, -3, 0, -3, 0);
  const Signal second = morphed(12, 5, 12, 5, 0);
  for (const int waveform : {0, 1, 2}) {
    const Signal out = morphed(0, -3, 12, 5, waveform);
    for (int i = 100; i < 24000; i += 997) {
      const double turns = std::remainder(3.0 * i / kRate, 1);
      if (std::abs(turns) > 0.475) continue;  // the sawtooth's fall
      const double sine = std::sin(kTurn * turns);
      const double waves[] = {sine, std::asin(sine) * 4 / kTurn, turns / 0.475};
      check_near(out[i], std::lerp(first[i], second[i], (1 + waves[waveform]) / 2), 1e-6);
    }
  }
}

}  // namespace bench
