#include "dsp/shelves.h"

#include <doctest/doctest.h>
#include <fftw3.h>

#include <array>
#include <functional>
#include <limits>

#include "test_signals.h"

namespace shelves_test {
namespace {

using earshot::dsp::ShelfGains;
using earshot::dsp::Shelves;
using std::numbers::pi;
using namespace test_signals;

using GainsAt = std::function<ShelfGains(double seconds)>;

/// As the mixer does it: aimed at each tick. Each tick is split at random if there is a seed.
Signal filtered(Signal signal, int rate, const GainsAt& gains_at, std::uint64_t seed = 0) {
  Shelves shelves(rate, gains_at(0));
  in_runs(signal.size(), 0, [&](std::size_t tick, int frames) {
    shelves.aim(gains_at(static_cast<double>(tick + 64) / rate), 64);
    in_runs(frames, seed * (tick + 1), [&](std::size_t first, int count) {
      std::array<float, 64> out{};
      float* const in = &signal[tick + first];
      if (shelves.process(in, count, out.data()) != in) std::copy_n(out.begin(), count, in);
    });
  });
  return signal;
}

Signal filtered(const Signal& signal, int rate, const ShelfGains& gains) {
  return filtered(signal, rate, [&](double) { return gains; });
}

Signal impulse_response(int rate, const ShelfGains& gains) {
  Signal impulse(64 + 2 * Shelves::ring_frames(rate, gains));
  impulse[0] = 1;
  return filtered(impulse, rate, gains);
}

/// The energy further than `margin` from a tone, in dB against the tone's before it was filtered.
double artefacts_of(const Signal& signal, double turns, double margin) {
  const int size = static_cast<int>(signal.size());
  std::vector<double> windowed(size);
  double tone = 0;
  for (int i = 0; i < size; ++i) {
    const double window = std::pow(std::sin(pi * i / size), 4);
    windowed[i] = window * signal[i];
    tone += window * window * size / 4;
  }
  std::vector<std::complex<double>> bins(size / 2 + 1);
  fftw_plan plan = fftw_plan_dft_r2c_1d(
      size, windowed.data(), reinterpret_cast<fftw_complex*>(bins.data()), FFTW_ESTIMATE);
  fftw_execute(plan);
  fftw_destroy_plan(plan);
  double rest = 0;
  for (int bin = 0; bin <= size / 2; ++bin)
    rest += std::abs(1.0 * bin / size - turns) > margin ? std::norm(bins[bin]) : 0;
  return 10 * std::log10(rest / tone);
}

TEST_CASE("shelves match OpenAL Soft") {
  struct Measured {
    int rate;
    ShelfGains gains;
    std::array<double, 8> decibels;
  };
  constexpr std::array kHertz{20.0, 100.0, 250.0, 1000.0, 2500.0, 5000.0, 10000.0, 20000.0};
  // From impulses through a loopback device. Versions 1.19.1 and 1.24.2 agree in every digit.
  const std::vector<Measured> table{
      {48000, {0.9, 1}, {0, 0, 0, 0, -0.10, -0.92, -1.76, -1.83}},
      {48000, {0.5, 1}, {0, 0, 0, -0.02, -0.82, -6.02, -11.46, -12.04}},
      {48000, {0.1, 1}, {0, 0, 0, -0.57, -8.19, -20, -33.16, -39.97}},
      {48000, {0.01, 1}, {0, -0.01, -0.23, -11.73, -27.49, -40, -54.16, -77.74}},
      {48000, {0, 1}, {0, -0.56, -8.06, -31.43, -47.48, -60, -74.17, -101.58}},
      {48000, {1, 0.5}, {-12.04, -11.65, -6.02, -0.06, 0, 0, 0, 0}},
      {48000, {1, 0.1}, {-39.97, -34.49, -20, -1.43, -0.04, 0, 0, 0}},
      {48000, {1, 0.01}, {-78.52, -55.90, -40, -16.00, -2.93, -0.23, -0.01, 0}},
      {48000, {1, 0}, {-103.75, -75.92, -60, -35.90, -19.89, -8.06, -0.82, 0}},
      {48000, {0.25, 0.5}, {-12.04, -11.65, -6.02, -0.16, -2.76, -12.04, -22.02, -24.08}},
      {44100, {0.9, 1}, {0, 0, 0, 0, -0.10, -0.92, -1.77, -1.83}},
      {44100, {0.5, 1}, {0, 0, 0, -0.02, -0.80, -6.02, -11.52, -12.04}},
      {44100, {0.1, 1}, {0, 0, 0, -0.55, -8.11, -20, -33.52, -40}},
      {44100, {0.01, 1}, {0, -0.01, -0.22, -11.62, -27.39, -40, -54.62, -79.63}},
      {44100, {0, 1}, {0, -0.55, -7.96, -31.32, -47.39, -60, -74.63, -110.01}},
      {44100, {1, 0.5}, {-12.04, -11.65, -6.02, -0.06, 0, 0, 0, 0}},
      {44100, {1, 0.1}, {-39.98, -34.49, -20, -1.42, -0.04, 0, 0, 0}},
      {44100, {1, 0.01}, {-78.54, -55.90, -40, -16.00, -2.92, -0.22, -0.01, 0}},
      {44100, {1, 0}, {-103.82, -75.92, -60, -35.89, -19.86, -7.96, -0.72, 0}},
      {44100, {0.25, 0.5}, {-12.04, -11.64, -6.02, -0.16, -2.72, -12.04, -22.19, -24.08}},
  };
  for (const Measured& row : table) {
    const Signal response = impulse_response(row.rate, row.gains);
    for (std::size_t i = 0; i < kHertz.size(); ++i) {
      INFO(row.rate, " Hz, gains ", row.gains.hf, " and ", row.gains.lf, ", at ", kHertz[i]);
      const double level = amplitude_decibels(magnitude_at(response, kHertz[i] / row.rate));
      CHECK(std::abs(level - row.decibels[i]) < 0.1);
    }
  }
}

TEST_CASE("shelves follow the formula for slope 1") {
  for (const int rate : {22050, 48000, 192000}) {
    for (const ShelfGains gains : {ShelfGains{0.03, 1}, {1, 0.03}, {0.7, 0.2}, {2, 3}}) {
      const Signal response = impulse_response(rate, gains);
      for (int third = 0; third < 28; ++third) {
        const double hertz = 20 * std::exp2(third / 3.0);
        const auto ratio_to = [&](double reference) {
          return std::tan(pi * hertz / rate) / std::tan(pi * reference / rate);
        };
        const auto shelf = [](double gain, double ratio) {
          const double fourth = std::pow(ratio, 4);
          return gain * std::sqrt((gain * gain * fourth + 1) / (fourth + gain * gain));
        };
        const double expected =
            shelf(gains.hf, ratio_to(5000)) * shelf(gains.lf, 1 / ratio_to(250));
        CHECK(std::abs(amplitude_decibels(magnitude_at(response, hertz / rate) / expected)) < 0.01);
      }
    }
  }
}

TEST_CASE("neutral shelves hand back their input") {
  const Signal in = white_noise(64, 1);
  Signal out(64);
  Shelves shelves(48000, {});
  CHECK(shelves.process(in.data(), 64, out.data()) == in.data());
  shelves.aim({0.5, 0.5}, 64);
  CHECK_FALSE(shelves.is_neutral());
  CHECK(shelves.process(in.data(), 64, out.data()) == out.data());
  shelves.aim({}, 10);
  CHECK_FALSE(shelves.is_neutral());
  CHECK(shelves.process(in.data(), 64, out.data()) == out.data());
  CHECK(out[8] != in[8]);
  CHECK(std::equal(in.begin() + 9, in.end(), out.begin() + 9));
  CHECK(shelves.is_neutral());
  CHECK(shelves.process(in.data(), 64, out.data()) == in.data());
  CHECK(Shelves::ring_frames(48000, {}) == 0);
}

TEST_CASE("sweeping a shelf leaves artefacts under -90 dB") {
  const std::array<std::function<double(double)>, 3> sweeps{
      [](double time) { return 0.51 + 0.49 * std::cos(2 * pi * time); },
      [](double time) { return 1 + 0.5 * std::sin(2 * pi * time); },
      // Leaves 1 and comes back to rest there.
      [](double time) {
        return time < 0.25 || time > 0.75 ? 1 : 0.55 + 0.45 * std::cos(4 * pi * (time - 0.25));
      }};
  for (std::size_t sweep = 0; sweep < sweeps.size(); ++sweep) {
    for (const double hertz : {100, 1000, 8000}) {
      for (const bool high : {false, true}) {
        const Signal out = filtered(sine_wave(48000, hertz / 48000), 48000, [&](double time) {
          return high ? ShelfGains{sweeps[sweep](time), 1} : ShelfGains{1, sweeps[sweep](time)};
        });
        INFO("sweep ", sweep, " at ", hertz, " Hz, high ", high);
        CHECK(artefacts_of(out, hertz / 48000, 100.0 / 48000) < -90);
      }
    }
  }
}

TEST_CASE("a step in a shelf's gain has no click") {
  for (const ShelfGains shut : {ShelfGains{0, 1}, {0.1, 1}, {1, 0}, {1, 0.1}}) {
    for (const double hertz : {53, 410}) {
      const Signal out = filtered(sine_wave(9600, hertz / 48000), 48000, [&](double time) {
        return static_cast<int>(time / 0.021) % 2 == 0 ? ShelfGains{} : shut;
      });
      double steepest = 0;
      for (std::size_t i = 1; i < out.size(); ++i)
        steepest = std::max<double>(steepest, std::abs(out[i] - out[i - 1]));
      INFO(shut.hf, " and ", shut.lf, " at ", hertz);
      // The tone's own slope, and that of a fade by the square of a 64-frame ramp.
      CHECK(steepest < 2 * pi * hertz / 48000 + 2 * 2.0 / 64);
      CHECK(peak_of(out) < 1.5);
    }
  }
}

TEST_CASE("shelves give the same bits for any split") {
  Signal in = white_noise(20000, 2);
  std::fill(in.begin() + 9000, in.begin() + 15000, 0.0F);
  const GainsAt gains_at = [](double time) {
    return ShelfGains{std::min(1.0, 0.8 + 0.8 * std::sin(90 * time)),
                      std::clamp(0.8 + std::sin(70 * time), 0.3, 1.0)};
  };
  CHECK(filtered(in, 48000, gains_at) == filtered(in, 48000, gains_at, 7));
}

TEST_CASE("shelves ring for no longer than they say, and then fall silent") {
  for (const int rate : {1000, 8000, 48000, 768000}) {
    for (const ShelfGains gains : {ShelfGains{0, 1}, {0.9, 1}, {1, 0}, {1, 0.9}, {0.1, 0.1}}) {
      INFO(rate, " Hz, gains ", gains.hf, " and ", gains.lf);
      const std::size_t ring = Shelves::ring_frames(rate, gains);
      Signal in(ring, 1);
      in.resize(128 + 9 * ring);
      const Signal out = filtered(in, rate, gains);
      CHECK(peak_of(std::span(out).subspan(2 * ring)) < 1e-6);
      CHECK(out.back() == 0);
    }
  }
}

TEST_CASE("shelves recover from any input") {
  Signal in = white_noise(20000, 3);
  const Signal clean = filtered(in, 48000, ShelfGains{0.5, 0.5});
  for (int i = 0; i < 200; ++i) in[i] = std::copysign(std::numeric_limits<float>::max(), in[i]);
  CHECK(is_all_finite(filtered(in, 48000, ShelfGains{0.99, 0.5})));
  in[300] = std::numeric_limits<float>::infinity();
  CHECK(filtered(in, 48000, ShelfGains{0.5, 0.5}).back() == doctest::Approx(clean.back()));
}

}  // namespace
}  // namespace shelves_test
