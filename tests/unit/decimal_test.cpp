#include "text/decimal.h"

#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <cstdio>

#include "math/random.h"

namespace earshot::test {
namespace {

TEST_CASE("ten digits are those of printf") {
  int wrong = 0;
  const auto check = [&](double value) {
    std::array<char, 40> expected{};
    std::snprintf(expected.data(), expected.size(), "%.10g", value);
    std::string got;
    text::append_ten_digits(value, got);
    if (got != expected.data() && ++wrong < 5) CHECK(got == expected.data());
  };
  Random random(1);
  for (int i = 0; i < 100000; ++i) {
    const double scale = std::pow(10, random.below(20) - 8);
    const double tie = (std::floor(random.between(1e9, 1e10)) + 0.5) / 1e9 * scale;
    for (const double value : {random.between(-1, 1) * scale, tie, std::nextafter(tie, 0), -scale,
                               scale * (1 + random.between(-1e-9, 1e-9)), random.below(2000) / 8.0})
      check(value);
  }
  CHECK(wrong == 0);
}

}  // namespace
}  // namespace earshot::test
