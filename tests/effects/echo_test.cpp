#include "effects/bench.h"

namespace bench {

TEST_CASE("an echo's taps fall on their frames, and repeat by the feedback") {
  for (const int rate : {8000, 44100}) {
    const int first = rate / 50;
    const int loop = first + 3 * rate / 100;
    const auto out = run(
        Type::echo,
        {{"delay", 0.02}, {"lr_delay", 0.03}, {"damping", 0}, {"feedback", 0.25}, {"spread", 1}},
        impulse(3 * loop + 1), rate);
    Channels expected(3, Signal(3 * loop + 1));
    for (int i = 0; i < 3; ++i)
      expected[0][first + i * loop] = expected[1][loop + i * loop] = std::ldexp(1.0F, -2 * i);
    CHECK(out == expected);
  }
}

TEST_CASE("an echo's delays reach from none to the longest floats") {
  const auto none = run(Type::echo, {{"delay", 0}, {"lr_delay", 0}, {"feedback", 0}}, impulse(9));
  CHECK(none[0] == impulse(9));
  CHECK(none[1] == impulse(9));
  const auto most = run(Type::echo, {{"delay", 0.207F}, {"lr_delay", 0.404F}}, impulse(30000));
  CHECK(most[1][9936] == 1);
  CHECK(most[0][29328] == 1);
}

TEST_CASE("an echo's spread takes the taps to their sides, and keeps their sum") {
  const auto effect = make(with(Type::echo));
  CHECK(effect->directions()[0].x == -1);
  CHECK(effect->directions()[1].x == 1);
  for (const double spread : {-1.0, -0.25, 0.0, 0.5}) {
    const auto out = run(Type::echo, {{"spread", spread}}, impulse(9601));
    const int first_side = spread > 0 ? 0 : 1;
    CHECK(out[first_side][4800] == std::abs(spread));
    CHECK(out[1 - first_side][9600] == std::abs(spread));
    for (const int tap : {4800, 9600}) CHECK(out[0][tap] + out[1][tap] + out[2][tap] == 1);
  }
}

TEST_CASE("an echo's damping is what each repeat loses at 5 kHz") {
  for (const double damping : {0.2, 0.5, 0.9}) {
    const auto right = run(Type::echo, {{"damping", damping}}, impulse(26000))[1];
    for (const int repeat : {0, 1, 2}) {
      const Signal tap = part(right, 4800 + 9600 * repeat, 2000);
      check_near(gain_at(tap, 0), std::pow(0.5, repeat), 1e-5);
      check_near(gain_at(tap, 5000), std::pow(0.5 * (1 - damping), repeat), 1e-5);
    }
  }
}

}  // namespace bench
