#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <vector>

/// Measures of room responses, from their definitions.
namespace reverb_test {

using Signal = std::vector<float>;

inline double power_decibels(double ratio) { return 10 * std::log10(ratio); }

inline double product_of(const Signal& a, const Signal& b, std::size_t from = 0,
                         std::size_t to = SIZE_MAX) {
  const float* x = a.data();
  const float* y = b.data();
  double sum = 0;
  for (std::size_t i = from, end = std::min(to, a.size()); i < end; ++i) sum += 1.0 * x[i] * y[i];
  return sum;
}

inline double energy_of(const Signal& signal, std::size_t from = 0, std::size_t to = SIZE_MAX) {
  return product_of(signal, signal, from, to);
}

/// Through a Butterworth band-pass of order 8, `octaves` wide. `centre` is in turns a frame.
inline Signal band_of(Signal signal, double centre, double octaves) {
  using std::numbers::pi;
  const double low = std::tan(pi * centre * std::exp2(-octaves / 2));
  const double high = std::tan(pi * centre * std::exp2(octaves / 2));
  for (const double angle : {5 * pi / 8, 7 * pi / 8}) {
    const std::complex<double> half = std::polar((high - low) / 2, angle);
    for (const double sign : {-1, 1}) {
      const std::complex<double> s = half + sign * std::sqrt(half * half - low * high);
      const std::complex<double> pole = (1.0 + s) / (1.0 - s);
      const double gain = (high - low) / std::norm(1.0 - s);
      const double a1 = -2 * pole.real();
      const double a2 = std::norm(pole);
      double first = 0;
      double second = 0;
      for (float *x = signal.data(), *end = x + signal.size(); x != end; ++x) {
        const double state = *x + 1e-30 - a1 * first - a2 * second;  // never a denormal
        *x = static_cast<float>(gain * (state - second));
        second = first;
        first = state;
      }
    }
  }
  return signal;
}

/// ISO 3382's T30: a line through Schroeder's backward integral, from -5 to -35 dB.
inline double t30_of(const Signal& signal, int rate) {
  const std::size_t step = rate / 1000;
  const double total = energy_of(signal);
  double left = total;
  double n = 0, x = 0, y = 0, xx = 0, xy = 0;
  for (std::size_t i = 0; power_decibels(left / total) > -35; i += step) {
    if (const double level = power_decibels(left / total); level <= -5) {
      const double time = static_cast<double>(i) / rate;
      n += 1;
      x += time;
      y += level;
      xx += time * time;
      xy += time * level;
    }
    left -= energy_of(signal, i, i + step);
  }
  return -60 * (n * xx - x * x) / (n * xy - x * y);
}

inline double t30_at(const Signal& signal, int rate, double hertz, double octaves = 1) {
  return t30_of(band_of(signal, hertz / rate, octaves), rate);
}

inline double middle_t30_of(const Signal& signal, int rate) {
  return (t30_at(signal, rate, 500) + t30_at(signal, rate, 1000) + t30_at(signal, rate, 2000)) / 3;
}

/// Abel and Huang's normalised echo density: the share of a 20 ms Hann window that lies beyond its
/// standard deviation, against that of Gaussian noise.
inline double echo_density_of(const Signal& signal, int rate, double seconds) {
  const int half = rate / 100;
  const float* centre = &signal[std::lround(seconds * rate)];
  const auto weight = [&](int i) { return (1 + std::cos(std::numbers::pi * i / half)) / 2 / half; };
  double variance = 0;
  for (int i = -half; i < half; ++i) variance += weight(i) * centre[i] * centre[i];
  double beyond = 0;
  for (int i = -half; i < half; ++i) beyond += centre[i] * centre[i] > variance ? weight(i) : 0;
  return beyond / std::erfc(1 / std::numbers::sqrt2);
}

}  // namespace reverb_test
