#include "support/audio.h"

#include <fftw3.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <complex>

namespace earshot::test {

namespace {

constexpr int kSpectrumSize = 8192;

/// Of the first kSpectrumSize samples, padded with zeros.
template <class Samples>
std::vector<std::complex<double>> spectrum_of(const Samples& samples) {
  std::vector<double> padded(samples.begin(), samples.end());
  padded.resize(kSpectrumSize);
  std::vector<std::complex<double>> bins(kSpectrumSize / 2 + 1);
  fftw_plan plan = fftw_plan_dft_r2c_1d(
      kSpectrumSize, padded.data(), reinterpret_cast<fftw_complex*>(bins.data()), FFTW_ESTIMATE);
  fftw_execute(plan);
  fftw_destroy_plan(plan);
  return bins;
}

}  // namespace

Signal Audio::channel(int index) const {
  Signal signal(frames());
  for (std::size_t i = 0; i < signal.size(); ++i) signal[i] = interleaved[i * channels + index];
  return signal;
}

double max_error(const Signal& signal, std::int64_t from, std::int64_t to,
                 const Formula& expected) {
  REQUIRE(from < to);
  double largest = 0;
  for (std::int64_t i = from; i < to; ++i) {
    const double error = std::abs(signal.at(i) - expected(static_cast<double>(i)));
    largest = std::isnan(error) ? INFINITY : std::max(largest, error);
  }
  return largest;
}

double max_error(const Signal& signal, std::int64_t from, std::int64_t to, double expected) {
  return max_error(signal, from, to, [expected](double) { return expected; });
}

double null_db(const Signal& signal, std::int64_t from, std::int64_t to, const Formula& expected) {
  double residual = 0;
  double power = 0;
  for (std::int64_t i = from; i < to; ++i) {
    const double right = expected(static_cast<double>(i));
    residual += (signal.at(i) - right) * (signal[i] - right);
    power += right * right;
  }
  return 10 * std::log10(residual / power);
}

double rms(const Signal& signal, std::int64_t from, std::int64_t to) {
  double power = 0;
  for (std::int64_t i = from; i < to; ++i) power += double{signal.at(i)} * signal[i];
  return std::sqrt(power / static_cast<double>(to - from));
}

double decibels(double amplitude) { return 20 * std::log10(amplitude); }

double largest_step(const Signal& signal) {
  double largest = 0;
  for (std::size_t i = 1; i < signal.size(); ++i) {
    largest = std::max<double>(largest, std::abs(signal[i] - signal[i - 1]));
  }
  return largest;
}

std::int64_t first_sound(const Signal& signal) {
  return std::ranges::find_if(signal, [](float sample) { return sample != 0; }) - signal.begin();
}

bool all_finite(const Signal& signal) {
  return std::ranges::all_of(signal, [](float sample) { return std::isfinite(sample); });
}

Signal audible(Signal signal) {
  REQUIRE(first_sound(signal) < std::ssize(signal));
  return signal;
}

double frequency_of(const Signal& signal, std::int64_t from, std::int64_t to, int rate) {
  std::vector<double> rises;
  for (std::int64_t i = from + 1; i < to; ++i) {
    if (signal.at(i) >= 0 && signal[i - 1] < 0) {
      rises.push_back(static_cast<double>(i) - signal[i] / (signal[i] - signal[i - 1]));
    }
  }
  REQUIRE(rises.size() > 1);
  return static_cast<double>(rises.size() - 1) * rate / (rises.back() - rises.front());
}

double worst_out_of_band_db(const Signal& signal, std::int64_t from, std::int64_t to, double low,
                            double high) {
  constexpr int kSize = kSpectrumSize;
  REQUIRE(from + kSize <= to);
  std::vector<double> window(kSize);
  for (int i = 0; i < kSize; ++i) {
    const double across = 2.0 * i / (kSize - 1) - 1;
    window[i] = std::cyl_bessel_i(0.0, 20 * std::sqrt(1 - across * across));
  }
  std::vector<double> frames(kSize);
  double worst = 0;
  for (std::int64_t start = from; start + kSize <= to; start += kSize / 8) {
    for (int i = 0; i < kSize; ++i) frames[i] = signal.at(start + i) * window[i];
    const auto bins = spectrum_of(frames);
    double outside = 0;
    double total = 0;
    for (int bin = 0; bin <= kSize / 2; ++bin) {
      const double frequency = static_cast<double>(bin) * kRate / kSize;
      total += std::norm(bins[bin]);
      if (frequency < low || frequency > high) outside += std::norm(bins[bin]);
    }
    worst = total > 0 ? std::max(worst, outside / total) : 1;
  }
  return 10 * std::log10(worst);
}

std::vector<double> third_octaves(const Signal& response, int rate) {
  const auto bins = spectrum_of(response);
  std::vector<double> bands;
  for (int band = -7; band <= 12; ++band) {
    const auto edge = [&](double side) {
      return std::lround(1000 * std::pow(2, (band + side) / 3) / rate * kSpectrumSize);
    };
    double power = 0;
    for (auto bin = edge(-0.5); bin < edge(0.5); ++bin) power += std::norm(bins.at(bin));
    bands.push_back(10 * std::log10(power / static_cast<double>(edge(0.5) - edge(-0.5))));
  }
  return bands;
}

double lag_between(const Signal& a, const Signal& b, int rate, double highest) {
  constexpr int kFiner = 4;
  const auto first = spectrum_of(a);
  std::vector<std::complex<double>> product = spectrum_of(b);
  product.resize(static_cast<std::size_t>(highest / rate * kSpectrumSize));
  for (std::size_t bin = 0; bin < product.size(); ++bin) product[bin] *= std::conj(first[bin]);
  product.resize(kFiner * kSpectrumSize / 2 + 1);
  std::vector<double> correlation(kFiner * kSpectrumSize);
  fftw_plan plan =
      fftw_plan_dft_c2r_1d(kFiner * kSpectrumSize, reinterpret_cast<fftw_complex*>(product.data()),
                           correlation.data(), FFTW_ESTIMATE);
  fftw_execute(plan);
  fftw_destroy_plan(plan);
  const auto peak =
      static_cast<double>(std::ranges::max_element(correlation) - correlation.begin());
  return std::remainder(peak, kFiner * kSpectrumSize) / kFiner / rate;
}

double figure(const std::string& name, double value) {
  fmt::print("figure: {}: {:.4g}\n", name, value);
  return value;
}

}  // namespace earshot::test
