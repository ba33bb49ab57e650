#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <initializer_list>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

#include "effects/effect.h"
#include "math/random.h"

/// Signals to put through effects, and measures of what comes out.
namespace bench {

using earshot::effects::Effect;
using earshot::effects::Parameters;
using earshot::effects::Type;
using Signal = std::vector<float>;
using Channels = std::vector<Signal>;
using Settings = std::initializer_list<std::pair<const char*, double>>;

inline constexpr int kRate = 48000;
inline constexpr double kTurn = 2 * std::numbers::pi;

inline Parameters with(Type type, Settings settings = {}) {
  Parameters parameters(type);
  for (const auto& [name, value] : settings) parameters.set(name, {value});
  return parameters;
}

inline std::unique_ptr<Effect> make(const Parameters& parameters, int rate = kRate) {
  static const auto kernels = earshot::dsp::current_kernels();
  return make_effect(parameters, rate, kernels);
}

inline Channels run(Effect& effect, const Signal& in, int block = earshot::dsp::kMaxRun) {
  const int frames = static_cast<int>(in.size());
  const int count = static_cast<int>(effect.directions().size());
  Signal planes(count * frames + earshot::dsp::kMaxRun);
  for (int at = 0; at < frames; at += block)
    effect.process(&in[at], std::min(block, frames - at), {&planes[at], frames});
  Channels out;
  for (int i = 0; i < count; ++i) out.emplace_back(&planes[i * frames], &planes[(i + 1) * frames]);
  return out;
}

inline Channels run(Type type, Settings settings, const Signal& in, int rate = kRate) {
  return run(*make(with(type, settings), rate), in);
}

inline Signal impulse(int frames) {
  Signal signal(frames);
  signal[0] = 1;
  return signal;
}

inline Signal tone(double hertz, double amplitude, int frames, int rate = kRate) {
  Signal signal(frames);
  for (int i = 0; i < frames; ++i)
    signal[i] = static_cast<float>(amplitude * std::sin(kTurn * hertz * i / rate));
  return signal;
}

inline Signal noise(double peak, int frames) {
  earshot::Random random(1);
  Signal signal(frames);
  for (float& sample : signal) sample = static_cast<float>(random.between(-peak, peak));
  return signal;
}

inline Signal part(const Signal& signal, int first, int frames) {
  return {signal.begin() + first, signal.begin() + first + frames};
}

inline Signal second_half(const Signal& signal) {
  const int half = static_cast<int>(signal.size() / 2);
  return part(signal, half, half);
}

inline double decibels(double gain) { return 20 * std::log10(gain); }

inline double peak(const Signal& signal) {
  double most = 0;
  for (const double sample : signal) most = std::fmax(most, std::fabs(sample));
  return most;
}

inline double rms(const Signal& signal) {
  double sum = 0;
  for (const double sample : signal) sum += sample * sample;
  return std::sqrt(sum / static_cast<double>(signal.size()));
}

/// The magnitude of an impulse response's transform.
inline double gain_at(const Signal& response, double hertz, int rate = kRate) {
  // Goertzel's recurrence.
  const double twice_cos = 2 * std::cos(kTurn * hertz / rate);
  double last = 0;
  double before = 0;
  for (const double sample : response) {
    const double next = sample + twice_cos * last - before;
    before = last;
    last = next;
  }
  return std::abs(last - before * std::polar(1.0, kTurn * hertz / rate));
}

/// Of a tone that has a whole number of cycles in the signal.
inline double amplitude_at(const Signal& signal, double hertz, int rate = kRate) {
  return 2 * gain_at(signal, hertz, rate) / static_cast<double>(signal.size());
}

/// Where a bilinear filter at `corner` has its analogue prototype's response to `hertz`.
inline std::complex<double> prototype_s(double hertz, double corner, int rate = kRate) {
  return {0, std::tan(kTurn / 2 * hertz / rate) / std::tan(kTurn / 2 * corner / rate)};
}

inline void check_near(double value, double expected, double tolerance) {
  CAPTURE(value);
  CAPTURE(expected);
  CHECK(std::abs(value - expected) <= tolerance);
}

}  // namespace bench
