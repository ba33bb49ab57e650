#include "platform/parse_double.h"

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <cmath>
#include <string>

#include "math/random.h"

// The version for macOS, under another name.
namespace earshot::platform {
std::optional<double> parse_double_on_macos(std::string_view text);
}
#define parse_double parse_double_on_macos
#include "platform/macos/parse_double.cpp"  // NOLINT(bugprone-suspicious-include)
#undef parse_double

namespace earshot::test {
namespace {

TEST_CASE("both ways of reading a double take the same texts, and give the same bits") {
  for (const auto parse : {platform::parse_double, platform::parse_double_on_macos}) {
    CHECK(parse("-1.5e3") == -1500);
    CHECK(parse(".5") == 0.5);
    CHECK(parse("5.") == 5);
    CHECK(parse("0e999") == 0);
    CHECK(parse("9007199254740993") == 0x1p53);  // a tie goes to the even neighbour
    CHECK(parse("9007199254740993.0000000000000000000001") == 0x1p53 + 2);
    CHECK(std::signbit(parse("-0").value_or(0)));
    for (const std::string text : {"", "-", ".", "e1", "1e", "1e+", "+1", "--1", " 1", "1 ", "1,5",
                                   "1.2.3", "0x10", "inf", "nan", "1e999", "-1e999", "1e-999"}) {
      CHECK_MESSAGE(!parse(text), text);
    }
    Random random(1);
    int wrong = 0;
    for (int i = 0; i < 10000; ++i) {
      const double value = std::ldexp(random.between(-1, 1), random.below(1800) - 900);
      wrong += parse(fmt::format("{}", value)) == value ? 0 : 1;
    }
    CHECK(wrong == 0);
  }
}

}  // namespace
}  // namespace earshot::test
