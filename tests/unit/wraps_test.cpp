#include <cmath>

#include "support/sandbox.h"

namespace earshot::test {
namespace {

std::string circling(const std::string& azimuth) {
  return splice(R"({"output": {"layout": "mono", "duration": 1}, "sources": [
      {"sound": {"signal": "sine"}, "position": {"azimuth": {$}}}]})",
                azimuth);
}

double azimuth_at(double seconds, const std::string& track) {
  return render(circling(track)).traced(std::llround(seconds * kRate), "azimuth");
}

TEST_CASE("keys go as written, with a warning if they may wrap, unless `wrap` says") {
  const std::string keys = R"("keys": [[0, 170], [0.2, -170]])";
  CHECK(azimuth_at(0.05, keys) == doctest::Approx(85));
  CHECK_CONTAINS(diagnose(circling(keys)),
                 "from 0 s to 0.2 s the angle turns the long way, by 340");
  CHECK(azimuth_at(0.05, keys + R"(, "wrap": false)") == doctest::Approx(85));
  CHECK(azimuth_at(0.05, keys + R"(, "wrap": true)") == doctest::Approx(175));
  CHECK(azimuth_at(0.5, R"("keys": [[0, 0], [1, 740]], "wrap": true)") == doctest::Approx(10));
  for (const std::string& track :
       {keys + R"(, "wrap": false)", keys + R"(, "wrap": true)",
        keys + R"(, "interpolation": "step")",
        std::string(R"("keys": [[0, 0], [1, 360], [1, 100], [2, 280]])")}) {
    CHECK(diagnose(circling(track)) == "");
  }
  CHECK_CONTAINS(
      diagnose(R"({"listener": {"orientation": {"pitch": {"keys": [[0, 0]], "wrap": true}}},
      "sources": [{"sound": {"signal": "sine"}}]})"),
      "only `yaw`, `roll` and `azimuth` wrap, not `pitch`");
}

TEST_CASE_FIXTURE(Sandbox, "rows wrap if they are at most a quarter of a second apart") {
  const std::string csv = splice(R"("csv": "$")", path("a.csv").string());
  write("a.csv", "0.3,350\n0.55,15\n");
  CHECK(azimuth_at(0.5, csv) == doctest::Approx(10));
  CHECK(diagnose(circling(csv)) == "");
  CHECK(azimuth_at(0.5, csv + R"(, "wrap": false)") == doctest::Approx(82));
  write("a.csv", "0.3,350\n0.7,10\n");
  CHECK(azimuth_at(0.6, csv) == doctest::Approx(95));
  CHECK_CONTAINS(diagnose(circling(csv)), "the long way");
  CHECK(azimuth_at(0.6, csv + R"(, "wrap": true)") == doctest::Approx(5));
}

TEST_CASE_FIXTURE(Sandbox, "a head tracker's log that passes 360 sounds as one that counts on") {
  std::string wrapped;
  std::string counted;
  for (int row = 0; row <= 100; ++row) {
    const double angle = 350 + 8.25 * row;
    wrapped += splice("$,$\n", row / 100.0, std::fmod(angle, 360));
    counted += splice("$,$\n", row / 100.0, angle);
  }
  write("wrapped.csv", wrapped);
  write("counted.csv", counted);
  for (const char* angle : {"yaw", "roll"}) {
    const auto hear = [&](const std::string& file) {
      return render(
                 splice(
                     R"({"listener": {"orientation": {"$": {"csv": "$", "interpolation": "spline"}}},
          "sources": [{"sound": {"signal": "sine"}, "position": [1, 0, -1]}]})",
                     angle, path(file).string()))
          .interleaved;
    };
    CHECK(audible(hear("wrapped.csv")) == hear("counted.csv"));
  }
}

}  // namespace
}  // namespace earshot::test
