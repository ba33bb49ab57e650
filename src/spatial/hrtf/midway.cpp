#include "spatial/hrtf/midway.h"

#include <algorithm>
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

MidwayDesigner::Scratch MidwayDesigner::make_scratch() const {
  return {dsp::Fft::Scratch(fft_), make_spectra(), Spectrum(fft_.bins()),
          std::vector<double>(fft_.size())};
}

MidwayDesigner::EarSpectra MidwayDesigner::make_spectra() const {
  return {Spectrum(fft_.bins()), Spectrum(fft_.bins())};
}

void MidwayDesigner::transform(const EarSamples& samples, EarSpectra& spectra,
                               Scratch& scratch) const {
  for (int ear = 0; ear < 2; ++ear) {
    std::ranges::copy(samples[ear], scratch.signal.begin());
    fft_.forward(std::span(scratch.signal).first(frames_), spectra[ear], scratch.fft);
  }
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
double MidwayDesigner::lag_of(const Spectrum& from, const Spectrum& to, Scratch& scratch) const {
  Spectrum& product = scratch.spectrum;
  std::ranges::fill(product.real, 0);
  std::ranges::fill(product.imaginary, 0);
  for (std::size_t band = 0; band + 1 < band_edges_.size(); ++band) {
    double power = 1e-300;
    for (int bin = band_edges_[band]; bin < band_edges_[band + 1]; ++bin)
      power += dsp::power_of(from[bin]) + dsp::power_of(to[bin]);
    dsp::fill_parts(
        band_edges_[band], band_edges_[band + 1], product.real.data(), product.imaginary.data(),
        [&](std::size_t bin) { return dsp::multiply(to[bin], std::conj(from[bin])) / power; });
  }
  std::vector<double>& correlation = scratch.signal;
  fft_.inverse(product, correlation, scratch.fft);
  const auto at = [&](int lag) { return correlation[lag < 0 ? fft_.size() + lag : lag]; };
  int peak = 0;
  for (int lag = -most_lag_; lag <= most_lag_; ++lag) peak = at(lag) > at(peak) ? lag : peak;
  const double bend = 2 * at(peak) - at(peak - 1) - at(peak + 1);
  return peak + (bend > 0 ? std::clamp((at(peak + 1) - at(peak - 1)) / (2 * bend), -1.0, 1.0) : 0);
}

MidwayDesigner::Lags MidwayDesigner::lags_of(const EarSpectra& a, const EarSpectra& b,
                                             Scratch& scratch) const {
  return {lag_of(a[0], b[0], scratch), lag_of(a[1], b[1], scratch)};
}

/// Sets `delays` to the spectra of a delay by half of each ear's lag.
void MidwayDesigner::find_delays(const Lags& lags, EarSpectra& delays) const {
  const auto turn_of = [this](double lag) {
    const auto [sin, cos] = portable::sincos_turns(lag / 2 / static_cast<double>(fft_.size()));
    return std::complex(cos, -sin);
  };
  const std::array turns{turn_of(lags[0]), turn_of(lags[1])};
  // Each bin waits for the one before, so the two ears together take no longer than one.
  std::array<std::complex<double>, 2> factors{1.0, 1.0};
  for (std::size_t bin = 0; bin < fft_.bins(); ++bin) {
    for (int ear = 0; ear < 2; ++ear) {
      delays[ear].real[bin] = factors[ear].real();
      delays[ear].imaginary[bin] = factors[ear].imag();
      factors[ear] = dsp::multiply(factors[ear], turns[ear]);
    }
  }
}

void MidwayDesigner::between(const EarSpectra& a, const EarSpectra& b, const Lags& lags,
                             EarSamples& middle, Scratch& scratch) const {
  // Shift each response by half the lag, so that they are aligned before their phases are averaged.
  find_delays(lags, scratch.delays);
  for (int ear = 0; ear < 2; ++ear) {
    const Spectrum& from = a[ear];
    const Spectrum& to = b[ear];
    const Spectrum& delays = scratch.delays[ear];
    scratch.spectrum.fill([&](std::size_t bin) {
      return phase_of(dsp::multiply(phase_of(from[bin]), delays[bin]) +
                      dsp::multiply(phase_of(to[bin]), std::conj(delays[bin]))) *
             std::sqrt((dsp::power_of(from[bin]) + dsp::power_of(to[bin])) / 2);
    });
    fft_.inverse(scratch.spectrum, scratch.signal, scratch.fft);
    middle[ear].resize(frames_);
    std::transform(scratch.signal.begin(), scratch.signal.begin() + frames_, middle[ear].begin(),
                   [](double sample) { return static_cast<float>(sample); });
  }
}

EarSamples MidwayDesigner::between(const EarSamples& a, const EarSamples& b) const {
  Scratch scratch = make_scratch();
  std::array spectra{make_spectra(), make_spectra()};
  transform(a, spectra[0], scratch);
  transform(b, spectra[1], scratch);
  EarSamples middle;
  between(spectra[0], spectra[1], lags_of(spectra[0], spectra[1], scratch), middle, scratch);
  return middle;
}

}  // namespace earshot::spatial
