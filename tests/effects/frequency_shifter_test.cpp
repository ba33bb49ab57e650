#include "effects/bench.h"

namespace bench {

TEST_CASE("a frequency shifter moves a tone each way, and leaves no other sideband") {
  for (const int rate : {8000, 48000, 192000}) {
    for (const double hertz : {40.0, 1000.0, 0.45 * rate}) {
      CAPTURE(rate);
      CAPTURE(hertz);
      const auto out = run(Type::frequency_shifter,
                           {{"frequency", 15}, {"left_direction", 0}, {"right_direction", 1}},
                           tone(hertz, 1, rate * 3 / 5, rate), rate);
      for (const auto& [side, shift] : {std::pair{0, -15}, {1, 15}}) {
        const Signal steady = part(out[side], rate * 2 / 5, rate / 5);
        check_near(amplitude_at(steady, hertz + shift, rate), std::sqrt(0.5), 1e-4);
        CHECK(decibels(amplitude_at(steady, hertz - shift, rate)) < (rate > kRate ? -78 : -88));
      }
    }
  }
}

TEST_CASE("a frequency shifter's side that is off has the input") {
  const auto out = run(Type::frequency_shifter, {{"frequency", 3000}, {"right_direction", 2}},
                       tone(5000, 1, 19200));
  check_near(amplitude_at(second_half(out[0]), 2000), std::sqrt(0.5), 1e-3);
  check_near(amplitude_at(out[1], 5000), std::sqrt(0.5), 1e-6);
  check_near(rms(out[1]), 0.5, 1e-6);
}

}  // namespace bench
