#include "dsp/kernels.h"

#include <cmath>

#include "math/random.h"
#include "support/audio.h"

namespace earshot::test {
namespace {

Signal random_signal(std::size_t count, Random& random) {
  Signal signal(count);
  for (float& sample : signal) sample = static_cast<float>(random.between(-1, 1));
  return signal;
}

void for_each_instruction_set(const std::function<void(const dsp::Kernels&)>& check) {
  for (const simd::Target target : simd::supported_targets()) {
    CAPTURE(simd::name_of(target));
    check(dsp::kernels_for(target));
  }
}

double catmull_rom(const float* points, double t) {
  return ((-t * t * t + 2 * t * t - t) * points[0] + (3 * t * t * t - 5 * t * t + 2) * points[1] +
          (-3 * t * t * t + 4 * t * t + t) * points[2] + (t * t * t - t * t) * points[3]) /
         2;
}

// The steps lie on both sides of each bound between two ways of fetching points.
TEST_CASE("linear and cubic read the right frames at every step and slope") {
  constexpr int kCount = 2 * dsp::kMaxRun + 5;
  Random random(1);
  const Signal sound = random_signal(500 * kCount, random);
  const float* in = &sound[dsp::kReadBehind];
  for_each_instruction_set([&](const dsp::Kernels& kernels) {
    for (const double step : {0.001, 0.74, 0.75, 0.87, 0.875, 0.93, 0.9375, 0.9999, 1.0, 1.0001,
                              1.0625, 1.07, 1.125, 1.13, 1.25, 1.26, 2.0, 2.01, 256.0}) {
      for (const double rise : {0.0, 1e-3, -1e-3, 0.9, -0.9}) {
        CAPTURE(step);
        CAPTURE(rise);
        const dsp::Stride first{static_cast<std::int64_t>(random.next() >> 32),
                                std::llround(step * 0x1p32),
                                std::llround(step * rise / kCount * 0x1p32)};
        const std::array strides{first, first.after(dsp::kMaxRun), first.after(2 * dsp::kMaxRun)};
        const auto formula = [&](bool cubic) {
          return [&, cubic](double frame) {
            const std::int64_t position = first.after(std::llround(frame)).position;
            const float* points = in + (position >> 32);
            const double t = static_cast<double>(position & 0xFFFFFFFF) * 0x1p-32;
            return cubic ? catmull_rom(points, t) : (1 - t) * points[0] + t * points[1];
          };
        };
        Signal out(dsp::kMaxBatch);
        kernels.linear(in, strides.data(), kCount, out.data());
        CHECK(max_error(out, 0, kCount, formula(false)) < 1e-6);
        kernels.cubic(in, strides.data(), kCount, out.data());
        CHECK(max_error(out, 0, kCount, formula(true)) < 1e-6);
      }
    }
  });
}

TEST_CASE("a convolution crosses from one filter to the other, and writes its own frames alone") {
  Random random(2);
  const Signal sound = random_signal(1200, random);
  const Signal old_taps = random_signal(80, random);
  const Signal taps = random_signal(80, random);
  const Signal shares = random_signal(dsp::kMaxRun, random);
  const float* in = &sound[1000];
  for_each_instruction_set([&](const dsp::Kernels& kernels) {
    for (const auto& shape :
         {std::array{0, 1, 64}, {31, 1, 64}, {32, 1, 33}, {73, 1, 1}, {40, 12, 63}}) {
      const int count = shape[0];
      const int spacing = shape[1];
      const int frames = shape[2];
      CAPTURE(count);
      Signal out(dsp::kMaxRun, 1);
      const dsp::Convolution filter{in, out.data(), old_taps.data(), taps.data(), count, spacing};
      kernels.convolve({&filter, 1}, shares.data(), frames);
      CHECK(max_error(out, 0, dsp::kMaxRun, [&](double frame) {
              const auto i = static_cast<int>(frame);
              double sum = 1;
              for (int tap = 0; tap < count && i < frames; ++tap)
                sum += std::lerp(double{old_taps[tap]}, double{taps[tap]}, double{shares[i]}) *
                       in[i - tap * spacing];
              return sum;
            }) < 1e-5);
    }
  });
}

}  // namespace
}  // namespace earshot::test
