#include "effects/bench.h"
#include "spatial/panner.h"

namespace bench {
namespace {

/// Noise at -20 dB, with most of its power between 100 and 800 Hz as speech has.
Signal speech_noise() {
  Signal signal = noise(1, 2 * kRate);
  double low = 0;
  double lower = 0;
  for (float& sample : signal) {
    low += 0.1 * (sample - low);
    lower += 0.013 * (low - lower);
    sample = static_cast<float>(low - lower);
  }
  const auto scale = static_cast<float>(0.1 / rms(signal));
  for (float& sample : signal) sample *= scale;
  return signal;
}

/// The total power of the second half in a mono and in a stereo output, in dB over -20.
std::array<double, 2> output_levels(Type type, const Signal& in) {
  const auto effect = make(with(type));
  const Channels out = run(*effect, in);
  Signal mono(kRate);
  Signal left(kRate);
  Signal right(kRate);
  for (std::size_t channel = 0; channel < out.size(); ++channel) {
    const auto [to_left, to_right] =
        earshot::spatial::pan_stereo(effect->directions()[channel].x, 1);
    const Signal heard = second_half(out[channel]);
    for (int i = 0; i < kRate; ++i) {
      mono[i] += heard[i];
      left[i] += to_left * heard[i];
      right[i] += to_right * heard[i];
    }
  }
  return {decibels(rms(mono) / 0.1), decibels(std::hypot(rms(left), rms(right)) / 0.1)};
}

}  // namespace

TEST_CASE("each effect's level at its defaults is within 3 dB of OpenAL Soft's") {
  struct Measured {
    Type type;
    std::array<double, 2> white;  ///< mono and stereo
    std::array<double, 2> speech;
  };
  // On a loopback device, from a source ahead with its dry path muted. Versions 1.19.1 and 1.24.2
  // agree where none is named.
  const Measured peers[] = {
      {Type::echo, {3.3, 3.3}, {4.1, 4.1}},
      {Type::chorus, {2.4, 2.4}, {3.2, 3.3}},   // 1.19.1
      {Type::flanger, {6.4, 3.4}, {7.4, 4.4}},  // 1.19.1
      {Type::distortion, {-18.5, -20.0}, {-19.7, -21.2}},
      {Type::equalizer, {0.0, -1.5}, {0.0, -1.5}},
      {Type::compressor, {6.0, 4.5}, {6.0, 4.5}},  // 1.19.1
      {Type::autowah, {1.8, 0.3}, {6.6, 5.1}},
      {Type::ring_modulator, {-2.7, -4.2}, {-1.8, -3.3}},
      {Type::frequency_shifter, {3.5, 0.5}, {3.5, 0.5}},  // 1.24.2
      {Type::pitch_shifter, {-2.9, -4.3}, {-0.1, -1.6}},  // 1.19.1
      {Type::pitch_shifter, {-5.4, -6.9}, {-2.6, -4.1}},  // 1.24.2
      {Type::vocal_morpher, {-7.1, -8.6}, {2.0, 0.5}},    // 1.24.2
  };
  const Signal white = noise(0.1 * std::numbers::sqrt3, 2 * kRate);
  const Signal speech = speech_noise();
  for (const Measured& peer : peers) {
    INFO(std::string(find_type(peer.type)->name));
    for (const auto& [in, expected] : {std::pair{&white, peer.white}, {&speech, peer.speech}}) {
      const auto levels = output_levels(peer.type, *in);
      for (const int layout : {0, 1}) check_near(levels[layout], expected[layout], 3);
    }
  }
}

}  // namespace bench
