#include "effects/bench.h"

namespace bench {

TEST_CASE("a compressor brings a tone to full scale, by at most 6 dB") {
  for (const auto& [in, out] :
       {std::pair{0.01, 0.02}, {0.4, 0.8}, {0.6, 1.0}, {1.5, 1.0}, {6.0, 3.0}}) {
    const auto heard = run(Type::compressor, {}, tone(500, in, 16000, 8000), 8000)[0];
    check_near(amplitude_at(second_half(heard), 500, 8000) / out, 1, 0.002);
  }
}

TEST_CASE("a compressor follows the power with a time constant of 100 ms") {
  const auto heard = run(Type::compressor, {}, Signal(4800, 1))[0];
  check_near(heard.back(), 1 / std::sqrt(2 * (1 - std::exp(-1))), 1e-4);
}

TEST_CASE("a compressor that is off changes no bit") {
  CHECK(run(Type::compressor, {{"on_off", 0}}, noise(3, 1000))[0] == noise(3, 1000));
}

}  // namespace bench
