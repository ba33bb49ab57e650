#include <mysofa.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "inputs/hrtf_file.h"
#include "support/claims.h"

namespace earshot::test {
namespace {

/// The default set, straight from libmysofa.
struct Kemar {
  int status = 0;
  std::unique_ptr<MYSOFA_HRTF, decltype(&mysofa_free)> sofa{
      mysofa_load(inputs::default_sofa().name().c_str(), &status), mysofa_free};

  [[nodiscard]] double azimuth(int index) const { return sofa->SourcePosition.values[3 * index]; }
  [[nodiscard]] double elevation(int index) const {
    return sofa->SourcePosition.values[3 * index + 1];
  }

  [[nodiscard]] Signal response(int index, int ear) const {
    const float* first = sofa->DataIR.values + (2 * index + ear) * sofa->N;
    return {first, first + sofa->N};
  }

  /// The documented gain: the two responses from ahead have an energy of 1 in all.
  [[nodiscard]] double gain_db() const {
    int ahead = 0;
    while (azimuth(ahead) != 0 || elevation(ahead) != 0) ++ahead;
    return -decibels(
        std::hypot(rms(response(ahead, 0), 0, sofa->N), rms(response(ahead, 1), 0, sofa->N)) *
        std::sqrt(sofa->N));
  }
};

Rendering impulse_from(double azimuth, double elevation, int rate = kRate) {
  return render(splice(R"({"output": {"layout": "binaural", "rate": $, "duration": 0.04},
      "sources": [{"sound": {"signal": "impulse", "duration": 0.001}, "position": {"azimuth": $, "elevation": $}}]})",
                       rate, azimuth, elevation));
}

TEST_CASE_FIXTURE(Kemar, "measured directions have the file's own bands and interaural delay") {
  for (const auto& [rate, stride] : {std::pair{48000, 1}, {44100, 7}, {96000, 23}}) {
    double worst_band = 0;
    double worst_lag = 0;
    for (int index = 0; index < static_cast<int>(sofa->M); index += stride) {
      const Rendering out = impulse_from(azimuth(index), elevation(index), rate);
      for (const int ear : {0, 1}) {
        const std::vector<double> wanted = third_octaves(response(index, ear), 44100);
        const std::vector<double> got = third_octaves(out.channel(ear), rate);
        for (std::size_t band = 0; band < got.size(); ++band)
          worst_band = std::max(worst_band, std::abs(got[band] - wanted[band] - gain_db()));
      }
      const double error = lag_between(out.channel(0), out.channel(1), rate, 1500) -
                           lag_between(response(index, 0), response(index, 1), 44100, 1500);
      worst_lag = std::max(worst_lag, std::abs(error) * kRate);
    }
    if (rate == kRate) {
      check_published("band error in dB", worst_band, 0.76);
      check_published("interaural error in frames", worst_lag, 1.01);
    } else {
      CHECK(figure(splice("band error in dB at $ Hz", rate), worst_band) < 1);
      CHECK(figure(splice("interaural error in frames at $ Hz", rate), worst_lag) < 1.01);
    }
  }
}

// The phase above 3.5 kHz is not the measured one, and the far ear may have two peaks.
TEST_CASE_FIXTURE(
    Kemar, "the interaural delay also holds over the whole band, in nine directions of ten") {
  int misses = 0;
  for (int index = 0; index < static_cast<int>(sofa->M); ++index) {
    const Rendering out = impulse_from(azimuth(index), elevation(index));
    const double error = lag_between(out.channel(0), out.channel(1), kRate, 18000) -
                         lag_between(response(index, 0), response(index, 1), 44100, 18000);
    if (std::abs(error) * kRate >= 1.5) ++misses;
  }
  CHECK(sofa->M == 710);
  check_published("directions with another broadband peak", misses, 44);
}

TEST_CASE("between measurements no band falls into a notch") {
  double deepest = 0;
  for (int azimuth = 0; azimuth < 360; azimuth += 5) {
    const auto bands = [](double at) {
      return third_octaves(impulse_from(at, 0).channel(0), kRate);
    };
    const auto before = bands(azimuth);
    const auto middle = bands(azimuth + 2.5);
    const auto after = bands(azimuth + 5);
    for (std::size_t band = 0; band < middle.size(); ++band)
      deepest = std::max(deepest, std::min(before[band], after[band]) - middle[band]);
  }
  check_published("deepest dip below both neighbours in dB", deepest, 1.1);
}

TEST_CASE("a circling tone, or a turning head, adds nothing far from the tone") {
  double worst = -INFINITY;
  for (
      const char* motion :
      {R"("defaults": {"position": {"orbit": {"radius": 2, "period": 2}}})",
       R"("defaults": {"position": {"orbit": {"center": [0, 0.9, 0], "radius": 2, "period": 2}}})",
       R"("defaults": {"position": [0, 0, -2]}, "listener": {"orientation": {"yaw": {"keys": [[0, 0], [4, 720]]}}})"}) {
    const Rendering out = render(splice(R"({"output": {"layout": "binaural", "duration": 2.3}, $,
        "sources": [{"sound": {"signal": "sine", "frequency": 1000}, "looping": true}]})",
                                        motion));
    for (const int ear : {0, 1})
      worst =
          std::max(worst, worst_out_of_band_db(out.channel(ear), 1200, out.frames(), 800, 1200));
  }
  check_published_db("circling tone", worst, -76);
}

TEST_CASE("the nearer ear hears a source first, within a quarter of a millisecond") {
  const Rendering out = impulse_from(90, 0);
  const Signal left = out.channel(0);
  CHECK(std::ranges::max_element(left, {}, [](float sample) { return std::abs(sample); }) -
            left.begin() <
        12 + 6);
  CHECK(lag_between(left, out.channel(1), kRate, 1500) ==
        doctest::Approx(0.0007).epsilon(0.15).scale(0));
}

TEST_CASE("a jump crossfades from the old direction's sound to the new one's") {
  const auto tone_from = [](const std::string& azimuth) {
    return render(
        splice(R"({"output": {"layout": "binaural", "duration": 0.3}, "sources": [{"name": "a",
        "sound": {"signal": "sine", "frequency": 3000}, "position": {"azimuth": $}}]})",
               azimuth));
  };
  // The ears' delays differ by 30 frames between the two sides.
  const Rendering left = tone_from("90");
  const Rendering right = tone_from("-90");
  const Rendering there = tone_from(R"({"keys": [[0, 90], [0.1, -90]], "interpolation": "step"})");
  const Rendering back = tone_from(R"({"keys": [[0, -90], [0.1, 90]], "interpolation": "step"})");
  const auto at = [](const Rendering& out, double index) {
    return double{out.interleaved[std::lround(index)]};
  };
  const Signal& out = there.interleaved;
  CHECK(max_error(out, 0, 2 * 4800, [&](double i) { return at(left, i); }) < 1e-6);
  CHECK(max_error(out, 2 * 6000, std::ssize(out), [&](double i) { return at(right, i); }) < 1e-6);
  // What one jump takes of each side, the opposite jump leaves. The bound is the rounding of
  // four sums of some 600 floats each.
  CHECK(max_error(out, 0, std::ssize(out),
                  [&](double i) { return at(left, i) + at(right, i) - at(back, i); }) < 1e-5);
}

TEST_CASE("a pass through the head, or under it, has no click") {
  for (const char* path : {R"({"keys": [[0, [-1, 0, 0]], [1, [1, 0, 0]]]})",
                           R"({"keys": [[0, [-3, -1, 0]], [1, [3, -1, 0]]]})"}) {
    const Rendering out = render(splice(R"({"output": {"layout": "binaural"},
        "sources": [{"sound": {"signal": "sine", "frequency": 1000}, "position": $}]})",
                                        path));
    CHECK(worst_out_of_band_db(out.channel(0), 1200, 46000, 500, 1500) < -60);
  }
}

}  // namespace
}  // namespace earshot::test
