#include "spatial/hrtf/midway.h"

#include <bit>
#include <cmath>

#include "math/portable.h"

namespace earshot::spatial {
namespace {

/// The fraction of a band's power that a blend must keep: a loss of 0.75 dB. In the middle of a
/// triangle with three such edges, the loss is a third greater.
constexpr double kLeastKept = 0.84;

/// The value scaled to a magnitude of 1. Zero stays zero.
std::complex<double> phase_of(std::complex<double> value) {
  return value / std::sqrt(dsp::power_of(value) + 1e-300);
}

}  // namespace

MidwayDesigner::MidwayDesigner(int frames, int rate, double top_hertz)
    : frames_(frames),
      most_lag_(rate / 1000),
      fft_(std::bit_ceil<std::size_t>(std::max(frames * 3 / 2, rate / 50))) {
  // Third-octave bands from 100 Hz to 16 kHz, as far as `top_hertz` allows.
  for (int band = -10; band <= 13; ++band) {
    const double edge = std::min(top_hertz, 1000 * portable::pow(2, (band - 0.5) / 3));
    const auto bin = static_cast<int>(std::ceil(edge / rate * static_cast<double>(fft_.size())));
    if (band_edges_.empty() || bin > band_edges_.back()) band_edges_.push_back(bin);
  }
}

MidwayDesigner::EarSpectra MidwayDesigner::spectra_of(const EarSamples& samples) const {
  const auto& [left, right] = samples;
  return {fft_.forward({left.begin(), left.end()}), fft_.forward({right.begin(), right.end()})};
}

bool MidwayDesigner::blend_well(const EarSpectra& a, const EarSpectra& b) const {
  for (int ear = 0; ear < 2; ++ear) {
    const Spectrum& from = a[ear];
    const Spectrum& to = b[ear];
    for (std::size_t band = 0; band + 1 < band_edges_.size(); ++band) {
      // The band's power in `a` and in `b`, and the real part of their cross-power.
      double power_a = 0;
      double power_b = 0;
      double shared = 0;
      for (int bin = band_edges_[band]; bin < band_edges_[band + 1]; ++bin) {
        power_a += dsp::power_of(from[bin]);
        power_b += dsp::power_of(to[bin]);
        shared += dsp::multiply(from[bin], std::conj(to[bin])).real();
      }
      // A blend's power is a parabola in its weight. The first test is whether the minimum lies
      // between the two ends, and the second whether that minimum is too low.
      const double lesser = std::min(power_a, power_b);
      if (shared < lesser && power_a * power_b - shared * shared <
                                 kLeastKept * lesser * (power_a + power_b - 2 * shared))
        return false;
    }
  }
  return true;
}

/// By how many frames `to` lags `from`: the peak of their cross-correlation, whitened so that every
/// band counts equally, and refined by parabolic interpolation.
double MidwayDesigner::lag_of(const Spectrum& from, const Spectrum& to) const {
  Spectrum product(from.size());
  for (std::size_t band = 0; band + 1 < band_edges_.size(); ++band) {
    double power = 1e-300;
    for (int bin = band_edges_[band]; bin < band_edges_[band + 1]; ++bin)
      power += dsp::power_of(from[bin]) + dsp::power_of(to[bin]);
    for (int bin = band_edges_[band]; bin < band_edges_[band + 1]; ++bin)
      product[bin] = dsp::multiply(to[bin], std::conj(from[bin])) / power;
  }
  const std::vector<double> correlation = fft_.inverse(product);
  const auto at = [&](int lag) { return correlation[(lag + fft_.size()) % fft_.size()]; };
  int peak = 0;
  for (int lag = -most_lag_; lag <= most_lag_; ++lag) peak = at(lag) > at(peak) ? lag : peak;
  const double bend = 2 * at(peak) - at(peak - 1) - at(peak + 1);
  return peak + (bend > 0 ? std::clamp((at(peak + 1) - at(peak - 1)) / (2 * bend), -1.0, 1.0) : 0);
}

std::vector<float> MidwayDesigner::between(const Spectrum& from, const Spectrum& to) const {
  // Shift each response by half the lag, so that they are aligned before their phases are averaged.
  const auto [sin, cos] =
      portable::sincos_turns(lag_of(from, to) / 2 / static_cast<double>(fft_.size()));
  Spectrum middle(from.size());
  std::complex<double> delay = 1;
  for (std::size_t bin = 0; bin < middle.size(); ++bin) {
    middle[bin] = phase_of(dsp::multiply(phase_of(from[bin]), delay) +
                           dsp::multiply(phase_of(to[bin]), std::conj(delay))) *
                  std::sqrt((dsp::power_of(from[bin]) + dsp::power_of(to[bin])) / 2);
    delay = dsp::multiply(delay, {cos, -sin});
  }
  const std::vector<double> signal = fft_.inverse(middle);
  std::vector<float> samples(frames_);
  for (int i = 0; i < frames_; ++i) samples[i] = static_cast<float>(signal[i]);
  return samples;
}

EarSamples MidwayDesigner::between(const EarSpectra& a, const EarSpectra& b) const {
  return {between(a[0], b[0]), between(a[1], b[1])};
}

}  // namespace earshot::spatial
