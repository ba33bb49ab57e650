#include <cmath>

#include "math/random.h"
#include "support/scenes.h"

namespace earshot::test {
namespace {

Rendering play(const std::string& layout, const std::string& position, double seconds = 0.001) {
  return render(
      splice(R"({"output": {"layout": $}, "world": {"distance_model": "none", "doppler_factor": 0},
      "sources": [{"sound": {"signal": "constant", "duration": $}, "position": $}]})",
             layout, seconds, position));
}

Signal gains(const std::string& layout, double azimuth, double elevation = 0, double distance = 1) {
  const Rendering out = play(layout, splice(R"({"azimuth": $, "elevation": $, "distance": $})",
                                            azimuth, elevation, distance));
  return {out.interleaved.begin(), out.interleaved.begin() + out.channels};
}

double power(const Signal& gains) {
  return std::pow(rms(gains, 0, std::ssize(gains)), 2) * static_cast<double>(gains.size());
}

struct Layout {
  std::string json;
  std::vector<std::array<double, 2>> speakers;  ///< azimuth and elevation; NaN for LFE
};

/// ITU-R BS.2051, in the order of WAV; then odd custom ones.
std::vector<Layout> layouts() {
  return {
      {R"("quad")", {{45, 0}, {-45, 0}, {135, 0}, {-135, 0}}},
      {"5.1", {{30, 0}, {-30, 0}, {0, 0}, {NAN, 0}, {110, 0}, {-110, 0}}},
      {R"("7.1")", {{30, 0}, {-30, 0}, {0, 0}, {NAN, 0}, {135, 0}, {-135, 0}, {90, 0}, {-90, 0}}},
      {R"("7.1.4")",
       {{30, 0},
        {-30, 0},
        {0, 0},
        {NAN, 0},
        {135, 0},
        {-135, 0},
        {90, 0},
        {-90, 0},
        {45, 30},
        {-45, 30},
        {135, 30},
        {-135, 30}}},
      {R"([{"azimuth": 20}])", {{20, 0}}},
      {R"([{"azimuth": 40, "elevation": 30}, {"azimuth": -140, "elevation": -30}])",
       {{40, 30}, {-140, -30}}},
      {R"([{"azimuth": 10}, "LFE", {"azimuth": -10}, {"azimuth": 0}])",
       {{10, 0}, {NAN, 0}, {-10, 0}, {0, 0}}},
      {R"([{"azimuth": 0, "elevation": 90}, {"azimuth": 0, "elevation": -20}, {"azimuth": 120}, {"azimuth": 250}])",
       {{0, 90}, {0, -20}, {120, 0}, {250, 0}}}};
}

TEST_CASE("a source at a speaker sounds from it alone") {
  for (const Layout& layout : layouts()) {
    CAPTURE(layout.json);
    for (std::size_t channel = 0; channel < layout.speakers.size(); ++channel) {
      const auto [azimuth, elevation] = layout.speakers[channel];
      if (std::isnan(azimuth)) continue;
      Signal alone(layout.speakers.size());
      alone[channel] = 1;
      CHECK(gains(layout.json, azimuth, elevation, 3) == alone);
    }
  }
}

TEST_CASE("from every direction the power is 1, with none in LFE") {
  Random random(7);
  for (const Layout& layout : layouts()) {
    CAPTURE(layout.json);
    for (int i = 0; i < 60; ++i) {
      const std::array place{random.between(-180, 180),
                             i < 2 ? 90.0 - 180 * i : random.between(-90, 90),
                             i % 5 == 4 ? 0.02 * (i % 7) : 2};
      const Signal got = gains(layout.json, place[0], place[1], place[2]);
      CHECK(std::abs(power(got) - 1) < 1e-6);
      for (std::size_t channel = 0; channel < got.size(); ++channel) {
        CHECK((std::isnan(layout.speakers[channel][0]) ? got[channel] == 0 : got[channel] >= 0));
      }
    }
  }
}

TEST_CASE("between two speakers the gains follow the tangent law, and mirrored sources mirror") {
  const Signal got = gains(R"("5.1")", 50);
  CHECK((got[0] - got[4]) / (got[0] + got[4]) ==
        doctest::Approx(std::tan(20 * kPi / 180) / std::tan(40 * kPi / 180)));
  const std::array mirror{1, 0, 2, 3, 5, 4, 7, 6, 9, 8, 11, 10};
  for (const auto& [azimuth, elevation] : {std::pair{170, 12}, {20, 70}, {100, -40}, {60, 15}}) {
    const Signal left = gains(R"("7.1.4")", azimuth, elevation);
    const Signal right = gains(R"("7.1.4")", -azimuth, elevation);
    CHECK(max_error(left, 0, 12, [&](double channel) {
            return right[mirror[static_cast<int>(channel)]];
          }) < 1e-6);
  }
}

TEST_CASE("panning is continuous round, over, under and through the listener") {
  for (const Layout& layout : layouts()) {
    for (const char* path : {R"({"orbit": {"radius": 2, "period": 1}})",
                             R"({"keys": [[0, [-0.5, 0, 0.2]], [1, [0.5, 0, -0.2]]]})",
                             R"({"azimuth": 25, "elevation": {"keys": [[0, 0], [1, 360]]}})"}) {
      const Rendering out = play(layout.json, path, 1);
      audible(out.interleaved);
      for (int channel = 0; channel < out.channels; ++channel)
        CHECK(largest_step(out.channel(channel)) < 0.002);
    }
  }
}

TEST_CASE("ambisonic channels are the spherical harmonics, in ACN order with SN3D scaling") {
  Random random(8);
  for (int i = 0; i < 30; ++i) {
    const double azimuth = random.between(-kPi, kPi);
    const double elevation = random.between(-kPi / 2, kPi / 2);
    const int order = 1 + i % 3;
    const Signal got =
        gains(splice(R"("ambix$")", order), azimuth * 180 / kPi, elevation * 180 / kPi);
    REQUIRE(std::ssize(got) == (order + 1) * (order + 1));
    for (int n = 0; n <= order; ++n) {
      for (int m = -n; m <= n; ++m) {
        const int size = std::abs(m);
        const double scale =
            std::sqrt((m == 0 ? 1 : 2) * std::tgamma(n - size + 1) / std::tgamma(n + size + 1));
        const double around = m < 0 ? std::sin(size * azimuth) : std::cos(size * azimuth);
        CHECK(std::abs(got[n * n + n + m] -
                       scale * std::assoc_legendre(n, size, std::sin(elevation)) * around) < 1e-6);
      }
    }
  }
}

TEST_CASE("W is the mono render") {
  const std::string scene =
      R"({"output": {"layout": "$"}, "sources": [{"sound": {"signal": "noise"},
      "position": {"keys": [[0, [-9, 1, 0]], [1, [9, -1, 0]]]}}]})";
  CHECK(render(splice(scene, "ambix3")).channel(0) ==
        audible(render(splice(scene, "mono")).interleaved));
}

}  // namespace
}  // namespace earshot::test
