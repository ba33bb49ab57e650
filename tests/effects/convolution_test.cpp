#include "effects/convolution.h"

#include <doctest/doctest.h>

#include <limits>
#include <stdexcept>

#include "test_signals.h"

namespace convolution_test {
namespace {

using namespace earshot;
using namespace test_signals;

std::unique_ptr<effects::Effect> effect_of(const sound::Samples& response,
                                           const dsp::Kernels& kernels = dsp::current_kernels()) {
  effects::Parameters parameters(effects::Type::convolution);
  parameters.response = std::make_shared<sound::Samples>(sound::Samples{
      response.rate, response.channels, response.planes, response.mask, response.store});
  return effects::make_convolution(parameters, kernels);
}

/// One channel after the other.
Signal convolved(const std::unique_ptr<effects::Effect>& effect, const Signal& in,
                 std::uint64_t seed = 0) {
  Signal out(in.size() * effect->directions().size(), 9);
  in_runs(in.size(), seed, [&](std::size_t first, int count) {
    effect->process(&in[first], count, {&out[first], std::ssize(in)});
  });
  return out;
}

/// The error against the direct sum in dB, at every `spacing`th frame.
double null_depth(const float* out, const Signal& in, std::span<const float> taps,
                  std::size_t spacing) {
  const float* const x = in.data();
  const float* const h = taps.data();
  double error = 0;
  double energy = 0;
  for (std::size_t frame = 0; frame < in.size(); frame += spacing) {
    double sum = 0;
    for (std::size_t k = 0, end = std::min(frame + 1, taps.size()); k < end; ++k)
      sum += 1.0 * h[k] * x[frame - k];
    error += (out[frame] - sum) * (out[frame] - sum);
    energy += sum * sum;
  }
  return 10 * std::log10(error / energy);
}

TEST_CASE("convolution nulls against the direct sum") {
  // Around the ends of the head, of a partition, and of what one and two stages take.
  for (const std::size_t taps : {1, 63, 64, 65, 128, 129, 1600, 1601, 13248, 13249, 110000}) {
    INFO(taps, " taps");
    const Signal response = white_noise(2 * taps, taps);
    const Signal in = white_noise(2 * taps + 500, 1);
    const Signal out = convolved(effect_of({48000, 2, response}), in);
    const std::size_t spacing = (taps * taps / 100'000'000 * 30 + taps / 100) | 1;
    for (const std::size_t channel : {0, 1}) {
      CHECK(null_depth(&out[channel * in.size()], in,
                       std::span(response).subspan(channel * taps, taps), spacing) < -120);
    }
  }
}

TEST_CASE("a response of 10 s comes out on its frames, and then there is silence") {
  constexpr std::size_t kTaps = 480000;
  constexpr std::size_t kStart = 777;
  const Signal response = white_noise(kTaps, 2);
  Signal in(kTaps + 70000);
  in[kStart] = 1;
  const auto effect = effect_of({48000, 1, response});
  CHECK(effect->ring_out_seconds() == 10);
  Signal out = convolved(effect, in);
  CHECK(peak_of(std::span(out).first(kStart)) == 0);
  CHECK(out[kStart] == response[0]);
  for (std::size_t i = 0; i < kTaps; ++i) out[kStart + i] -= response[i];
  CHECK(peak_of(out) < 1e-6);
  CHECK(peak_of(std::span(out).last(1000)) == 0);
}

TEST_CASE("convolution gives the same bits for any split and instruction set") {
  const sound::Samples response{48000, 4, white_noise(4 * 14000, 3)};
  Signal in = white_noise(30000, 4);
  std::fill(in.begin() + 5000, in.begin() + 15000, 0.0F);
  const Signal expected = convolved(effect_of(response), in);
  for (std::uint64_t seed = 0; const simd::Target target : simd::supported_targets()) {
    const dsp::Kernels kernels = dsp::kernels_for(target);
    CHECK(convolved(effect_of(response, kernels), in, ++seed) == expected);
  }
}

TEST_CASE("a response's channels say where it is heard from") {
  for (const int channels : {1, 2, 4, 9, 16}) {
    const Signal planes = white_noise(100 * channels, 5);
    const auto effect = effect_of({48000, channels, planes, channels > 2 ? sound::kMaskField : 0});
    CHECK(effect->is_sound_field() == (channels > 2));
    REQUIRE(std::ssize(effect->directions()) == channels);
    CHECK(effect->channel_set().has_value() == (channels > 1));
    CHECK(effect->directions().front() == Vec3{});
    Signal impulse(100);
    impulse[0] = 1;
    CHECK(convolved(effect, impulse).back() == doctest::Approx(planes.back()));
  }
  CHECK_THROWS_AS(effect_of({48000, 17, Signal(170)}), std::invalid_argument);
}

TEST_CASE("a response may be in a store, empty or missing") {
  struct Counting : sound::SampleStore {
    [[nodiscard]] Frame frames() const override { return 3; }
    void copy(int channel, Frame first, Frame count, float* out) const override {
      for (Frame i = 0; i < count; ++i) out[i] = static_cast<float>(10 * channel + first + i + 1);
    }
  };
  const Signal impulse{1, 0, 0, 0};
  CHECK(convolved(effect_of({48000, 2, {}, 0, std::make_shared<Counting>()}), impulse) ==
        Signal{1, 2, 3, 0, 11, 12, 13, 0});
  CHECK(convolved(effect_of({48000, 1}), impulse) == Signal(4));
  const effects::Parameters none(effects::Type::convolution);
  CHECK(convolved(effects::make_convolution(none, dsp::current_kernels()), impulse) == Signal(4));
}

TEST_CASE("convolution recovers from the largest input") {
  const sound::Samples response{48000, 1, white_noise(2000, 6)};
  Signal in = white_noise(6000, 7);
  const Signal clean = convolved(effect_of(response), in);
  std::fill_n(in.begin(), 300, std::numeric_limits<float>::max());
  const Signal out = convolved(effect_of(response), in);
  CHECK(is_all_finite(out));
  CHECK(std::equal(out.begin() + 4000, out.end(), clean.begin() + 4000));
}

}  // namespace
}  // namespace convolution_test
