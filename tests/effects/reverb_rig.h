#pragma once

#include <doctest/doctest.h>

#include <functional>
#include <utility>

#include "effects/reverb.h"
#include "effects/reverb_measures.h"
#include "effects/test_signals.h"
#include "math/random.h"

namespace reverb_test {

using earshot::Random;
using earshot::Vec3;
using earshot::dsp::kMaxRun;
using earshot::effects::Effect;
using earshot::effects::make_reverb;
using earshot::effects::ParameterInfo;
using earshot::effects::Parameters;
using earshot::effects::Type;
using test_signals::magnitude_at;
using test_signals::white_noise;
using Channels = std::vector<Signal>;
using Settings = std::initializer_list<std::pair<std::string_view, double>>;

inline constexpr int kRate = 48000;
inline constexpr int kLate = 8;

inline Parameters with(Settings settings, Type type = Type::reverb) {
  Parameters parameters(type);
  for (const auto& [name, value] : settings) parameters.set(name, {value});
  return parameters;
}

inline int frames_in(double seconds, int rate = kRate) {
  return static_cast<int>(std::lround(seconds * rate));
}

inline Signal impulse(double seconds, int rate = kRate) {
  Signal signal(frames_in(seconds, rate));
  signal[0] = 1;
  return signal;
}

inline Signal tone(double hertz, double seconds) {
  Signal signal(frames_in(seconds));
  for (std::size_t i = 0; i < signal.size(); ++i) {
    const double time = static_cast<double>(i) / kRate;
    const double rise = std::sin(std::min(time / 0.05, 1.0) * std::numbers::pi / 2);
    signal[i] = static_cast<float>(rise * rise * std::sin(2 * std::numbers::pi * hertz * time));
  }
  return signal;
}

/// `before` is told the frame at which each run begins.
inline Channels play(Effect& effect, const Signal& in, const std::function<void(int)>& before = {},
                     int run = kMaxRun) {
  const int size = static_cast<int>(in.size());
  Signal planes(effect.directions().size() * size);
  for (int i = 0; i < size; i += run) {
    if (before) before(i);
    effect.process(&in[i], std::min(run, size - i), {&planes[i], size});
  }
  Channels channels;
  for (auto from = planes.begin(); from != planes.end(); from += size)
    channels.emplace_back(from, from + size);
  return channels;
}

inline Signal sum_of(std::span<const Signal> channels) {
  Signal sum(channels[0].size());
  for (const Signal& channel : channels) {
    const float* in = channel.data();
    for (float *out = sum.data(), *end = out + sum.size(); out != end; ++out) *out += *in++;
  }
  return sum;
}

inline double total_energy(std::span<const Signal> channels, std::size_t from = 0,
                           std::size_t to = SIZE_MAX) {
  double sum = 0;
  for (const Signal& channel : channels) sum += energy_of(channel, from, to);
  return sum;
}

inline Channels response(Settings settings, double seconds, int rate = kRate) {
  return play(*make_reverb(with(settings), rate), impulse(seconds, rate));
}

inline Signal mono(Settings settings, double seconds, int rate = kRate) {
  return sum_of(response(settings, seconds, rate));
}

inline double error_of(double value, double expected) { return std::abs(value / expected - 1); }

inline std::ptrdiff_t onset_of(const Signal& signal) {
  return std::ranges::find_if(signal, [](float x) { return x != 0; }) - signal.begin();
}

}  // namespace reverb_test
