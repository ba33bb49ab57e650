#include "dsp/limiter.h"

#include <doctest/doctest.h>

#include <limits>

#include "test_signals.h"

namespace limiter_test {
namespace {

using namespace test_signals;

/// `planes` has one channel after the other.
Signal limited(Signal planes, int channels = 1, std::uint64_t seed = 0, int rate = 48000) {
  earshot::dsp::Limiter limiter(rate);
  const std::ptrdiff_t frames = std::ssize(planes) / channels;
  in_runs(frames, seed, [&](std::size_t first, int count) {
    limiter.process({&planes[first], frames}, channels, count);
  });
  return planes;
}

TEST_CASE("the limiter changes nothing within full scale") {
  Signal in = white_noise(6000, 1);
  in[10] = 1;
  in[11] = -1;
  in[12] = std::numeric_limits<float>::denorm_min();
  CHECK(limited(in, 2) == in);
}

TEST_CASE("the limiter's output never exceeds 1") {
  for (const double peak : {1.0001, 2.24, 1e3, 3e38}) {
    Signal in = white_noise(9000, 2, peak);
    const Signal out = limited(in, 3);
    CHECK(peak_of(out) <= 1);
    in[100] = std::numeric_limits<float>::infinity();
    in[5000] = std::numeric_limits<float>::quiet_NaN();
    CHECK(is_all_finite(limited(in, 3)));
    CHECK(peak_of(limited(in, 3)) == 1);
  }
}

TEST_CASE("the limiter takes all channels down at once, holds, and returns to exactly 1") {
  for (const int rate : {1000, 48000}) {
    for (const float over : {1.01F, 4.0F, 1e30F}) {
      Signal in(2 * rate, 0.5F);
      in[100] = over;
      const Signal out = limited(in, 2, 0, rate);
      const std::span<const float> other = std::span(out).subspan(rate);
      CHECK(out[100] == 1);
      CHECK(other[99] == 0.5F);
      CHECK(other[100] * over == doctest::Approx(0.5));
      CHECK(other[100 + rate / 40] == other[100]);
      CHECK(std::ranges::is_sorted(other.subspan(100)));
      CHECK(other[100 + rate / 2] == 0.5F);
      double steepest = 0;
      for (int i = 101; i < rate; ++i)
        steepest = std::max<double>(steepest, other[i] - other[i - 1]);
      CHECK(steepest * rate < 0.5 * 10);  // no faster than from 0 to 1 in 0.1 s
    }
  }
}

TEST_CASE("the limiter does not distort a steady tone") {
  for (const double hertz : {20, 50, 440, 997, 9973}) {
    const Signal in = sine_wave(48000, hertz / 48000, 4);
    const Signal out = limited(in);
    double cross = 0;
    double in_energy = 0;
    double out_energy = 0;
    for (std::size_t i = 24000; i < in.size(); ++i) {
      cross += 1.0 * in[i] * out[i];
      in_energy += 1.0 * in[i] * in[i];
      out_energy += 1.0 * out[i] * out[i];
    }
    INFO(hertz, " Hz");
    CHECK(cross / in_energy == doctest::Approx(0.25).epsilon(1e-3));
    CHECK(1 - cross * cross / (in_energy * out_energy) < 1e-9);  // -90 dB
  }
}

TEST_CASE("the limiter gives the same bits for any split") {
  Signal in = white_noise(120000, 3, 0.9);
  for (const int frame : {77, 1500, 4000, 40001, 65000, 101234}) in[frame] *= 9;
  const Signal out = limited(in, 2);
  CHECK(out != in);
  CHECK(out == limited(in, 2, 5));
}

}  // namespace
}  // namespace limiter_test
