// At each frequency, an ear's decoder is one complex gain for each ambisonic channel. The gains are
// chosen by least squares, so that a plane wave from any direction decodes to the response that was
// measured there. At high frequencies so few channels cannot follow the measured phase, and only
// the magnitude is fitted.

#include "spatial/hrtf/magnitude_fit.h"

#include <bit>
#include <cmath>
#include <map>

#include "dsp/fft.h"
#include "math/linear_system.h"
#include "simd/vectorized.h"
#include "spatial/ambisonics.h"
#include "spatial/sound_field.h"
#include "spatial/sphere_patches.h"

namespace earshot::spatial {
namespace {

constexpr int kFitChannels = field_channels(kMaxFieldOrder);
/// Ambisonics of order n can reproduce the phase around a head up to about n times this frequency.
/// Above that, only magnitudes are fitted.
constexpr double kPhaseHertzPerOrder = 533;
/// The half-widths, as fractions of the frequency, over which magnitudes and weights are smoothed.
constexpr double kMagnitudeWidth = 0.05;
constexpr double kWeightWidth = 0.12;
constexpr int kRoundsPerBin = 5;      ///< iterations of the magnitude fit at each bin
constexpr int kBinsPerWeighting = 4;  ///< the weights are recomputed once in this many bins

using Channels = std::array<double, kFitChannels>;

/// A direction at which the fit's error is measured.
struct Probe {
  int measurement;  ///< an index into the set
  double share;     ///< its weight: the fraction of the sphere that it stands for
  Channels harmonics;
};

/// Probes that weight the sphere evenly, however the measurements are spread. In a region with no
/// measurements, the nearest response is used with a small weight.
std::vector<Probe> probes_of(const HrirSet& set, int channels) {
  constexpr double kNear = 0.96;  // the cosine of 16 degrees
  constexpr double kGapShare = 0.01;
  std::vector<Probe> probes;
  const auto add = [&](int measurement, const Vec3& direction, double share) {
    std::array<float, kFitChannels> harmonics{};
    encode_ambisonic(direction, 1, std::span(harmonics).first(channels));
    std::ranges::copy(harmonics, probes.emplace_back(Probe{measurement, share}).harmonics.begin());
  };
  std::map<int, double> shares;
  for (const auto& [direction, share] : dense_patches(/*rings=*/20)) {
    const int nearest = set.nearest(direction);
    if (dot(set.directions[nearest], direction) > kNear) shares[nearest] += share;
  }
  for (const auto& [index, share] : shares) add(index, set.directions[index], share);
  for (const auto& [direction, share] : dense_patches(/*rings=*/8)) {
    const int nearest = set.nearest(direction);
    if (dot(set.directions[nearest], direction) <= kNear)
      add(nearest, direction, share * kGapShare);
  }
  return probes;
}

/// Fits one ear's decoder by weighted least squares, one FFT bin at a time, from low to high. Where
/// only magnitudes are fitted, the target takes its phases from the decoder itself. Each such bin
/// starts from the previous bin's decoder, which keeps the phase continuous over frequency.
class EarFit {
 public:
  /// Phase is fitted up to `last_phase_bin`.
  EarFit(const HrirSet& set, const std::vector<Probe>& probes, int ear, const dsp::Fft& fft,
         int last_phase_bin)
      : probes_(probes),
        bins_(static_cast<int>(fft.bins())),
        last_phase_bin_(last_phase_bin),
        power_sums_(bins_ + 1, std::vector<double>(probes.size())),
        weights_(probes.size()),
        wanted_(probes.size()) {
    for (int channel = 0; channel < kFitChannels; ++channel) {
      for (const Probe& probe : probes) harmonics_[channel].push_back(probe.harmonics[channel]);
    }
    // `onset / total_share` will be the mean onset of both ears over the sphere, in frames.
    double onset = 0;
    double total_share = 0;
    for (const Probe& probe : probes) {
      for (const auto& [samples, delay] : set.responses[probe.measurement]) {
        onset += probe.share * (delay + energy_onset(samples));
        total_share += probe.share;
      }
    }
    for (std::size_t probe = 0; probe < probes.size(); ++probe) {
      const auto& [samples, delay] = set.responses[probes[probe].measurement][ear];
      // Skip the silent frames up to 2 ms before the onset, so that a late response still fits in
      // the FFT.
      const auto skipped = std::clamp<std::ptrdiff_t>(
          static_cast<std::ptrdiff_t>(energy_onset(samples)) - set.rate / 500, 0,
          std::ssize(samples));
      const dsp::Fft::Spectrum spectrum =
          dsp::delayed(fft.forward({samples.begin() + skipped, samples.end()}),
                       delay + static_cast<double>(skipped) - onset / total_share);
      spectra_.emplace_back(spectrum.begin(),
                            spectrum.begin() + std::min(bins_, last_phase_bin + 1));
      for (int bin = 0; bin < bins_; ++bin)
        power_sums_[bin + 1][probe] = power_sums_[bin][probe] + dsp::power_of(spectrum[bin]);
    }
  }

  /// The decoder's spectrum for each channel.
  std::vector<dsp::Fft::Spectrum> fit() {
    return simd::vectorized([&] {
      std::vector spectra(kFitChannels, dsp::Fft::Spectrum(bins_));
      std::vector<double> magnitudes(probes_.size());
      for (int bin = 0; bin < bins_; ++bin) {
        if (bin <= last_phase_bin_) fit_phases(bin);
        // Quiet directions get more weight, so that an error counts relative to its direction's
        // level.
        if (bin > last_phase_bin_ && (bin - last_phase_bin_) % kBinsPerWeighting == 1) {
          weigh([&](std::size_t /*probe*/, double level) { return 1 / (level * std::sqrt(level)); },
                bin + kBinsPerWeighting / 2);
        }
        for (std::size_t probe = 0; probe < probes_.size(); ++probe)
          magnitudes[probe] = std::sqrt(mean_power(probe, bin, kMagnitudeWidth));
        for (int round = 0; bin > last_phase_bin_ && round < kRoundsPerBin; ++round) {
          solve([&](std::size_t probe) {
            const std::complex<double> heard = decode(probe);
            return heard * (magnitudes[probe] / std::sqrt(dsp::power_of(heard) + 1e-300));
          });
        }
        for (int channel = 0; channel < kFitChannels; ++channel)
          spectra[channel][bin] = {real_[channel], imaginary_[channel]};
      }
      return spectra;
    });
  }

 private:
  /// A probe's power, averaged over the bins within the fraction `width` of `bin`.
  [[nodiscard]] double mean_power(std::size_t probe, int bin, double width) const {
    bin = std::min(bin, bins_ - 1);
    // The window narrows again towards the Nyquist frequency, where a set's power falls off.
    const int reach = static_cast<int>(std::min(bin, (bins_ - 1 - bin)) * width);
    return (power_sums_[bin + reach + 1][probe] - power_sums_[bin - reach][probe]) /
           (2 * reach + 1);
  }

  /// Fits both magnitude and phase at one bin, twice. The second fit gives more weight to the
  /// probes with the worst phase errors in the first, as phase sets the interaural time difference.
  void fit_phases(int bin) {
    constexpr double kSmallRadians = 0.13;
    const auto measured = [&](std::size_t probe) { return spectra_[probe][bin]; };
    weigh([](std::size_t /*probe*/, double level) { return 1 / level; }, bin);
    solve(measured);
    const auto stressed = [&](std::size_t probe, double level) {
      // The sine of the phase error, roughly. Through kSmallRadians, a probe with no error still
      // has some weight.
      const double radians = dsp::multiply(decode(probe), std::conj(measured(probe))).imag() /
                             (mean_power(probe, bin, kWeightWidth) + 1e-30);
      return std::sqrt(kSmallRadians * kSmallRadians + std::min(radians * radians, 1.0)) / level;
    };
    weigh(stressed, bin);
    solve(measured);
  }

  /// Sets the probes' weights, and builds the matrix of the normal equations, with Tikhonov
  /// regularisation. `weight_of` takes a probe's index, and its level relative to the mean.
  template <class Weight>
  void weigh(const Weight& weight_of, int bin) {
    double mean = 1e-300;
    for (std::size_t probe = 0; probe < probes_.size(); ++probe)
      mean += probes_[probe].share * mean_power(probe, bin, kWeightWidth);
    for (std::size_t probe = 0; probe < probes_.size(); ++probe) {
      const double level = std::sqrt(mean_power(probe, bin, kWeightWidth) / mean + 1e-3);
      weights_[probe] = probes_[probe].share * weight_of(probe, level);
    }
    // The rows are summed one at a time, so that the sums stay in registers.
    normal_.clear();
    for (const std::vector<double>& of_row : harmonics_) {
      Channels sums{};
      for (std::size_t probe = 0; probe < probes_.size(); ++probe) {
        const double factor = weights_[probe] * of_row[probe];
        for (int i = 0; i < kFitChannels; ++i) sums[i] += factor * probes_[probe].harmonics[i];
      }
      normal_.insert(normal_.end(), sums.begin(), sums.end());
    }
    const double regularisation = 1e-4 * normal_[0];
    for (int row = 0; row < kFitChannels; ++row)
      normal_[row * kFitChannels + row] += regularisation;
  }

  /// The current decoder's response to a plane wave from a probe's direction.
  [[nodiscard]] EARSHOT_VECTOR_INLINE std::complex<double> decode(std::size_t probe) const {
    const auto total = [&](const std::vector<double>& gains) {
      std::array<double, 4> sums{};  // the order of this sum is part of the output's bits
#pragma GCC unroll 16                // so that the caller's loop over the probes vectorises
      for (int i = 0; i < kFitChannels; ++i) sums[i % 4] += gains[i] * harmonics_[i][probe];
      return (sums[0] + sums[2]) + (sums[1] + sums[3]);
    };
    return {total(real_), total(imaginary_)};
  }

  /// Solves for the decoder that comes closest to `target(probe)` at every probe.
  template <class Target>
  EARSHOT_VECTOR_INLINE void solve(const Target& target) {
    wanted_.fill([&](std::size_t probe) { return target(probe) * weights_[probe]; });
    Channels real{};
    Channels imaginary{};
    for (std::size_t probe = 0; probe < probes_.size(); ++probe) {
      const std::complex<double> wanted = wanted_[probe];
      for (int i = 0; i < kFitChannels; ++i) {
        real[i] += wanted.real() * probes_[probe].harmonics[i];
        imaginary[i] += wanted.imag() * probes_[probe].harmonics[i];
      }
    }
    real_ = solve_symmetric(normal_, {real.begin(), real.end()});
    imaginary_ = solve_symmetric(normal_, {imaginary.begin(), imaginary.end()});
  }

  const std::vector<Probe>& probes_;
  int bins_;
  int last_phase_bin_;
  /// Of each probe, up to `last_phase_bin_`, with time 0 at the set's mean onset.
  std::vector<dsp::Fft::Spectrum> spectra_;
  /// For each bin, each probe's cumulative power below it.
  std::vector<std::vector<double>> power_sums_;
  std::vector<double> weights_;
  std::array<std::vector<double>, kFitChannels> harmonics_;  ///< of the probes, by channel
  dsp::SplitSpectrum wanted_;   ///< for `solve`: each probe's target times its weight
  std::vector<double> normal_;  ///< the matrix of the normal equations
  std::vector<double> real_;    ///< the decoder's gain for each channel, at the latest bin
  std::vector<double> imaginary_;
};

}  // namespace

std::vector<EarSamples> fit_decoder(const HrirSet& set, int order) {
  const auto frames = static_cast<std::size_t>(kDecoderSeconds * set.rate);
  const dsp::Fft fft(std::bit_ceil(frames * 3 / 2));
  const std::vector<Probe> probes = probes_of(set, field_channels(order));
  std::vector<EarSamples> decoder(field_channels(order));
  const auto last_phase_bin =
      static_cast<int>(kPhaseHertzPerOrder * order / set.rate * static_cast<double>(fft.size()));
  for (int ear = 0; ear < 2; ++ear) {
    const auto spectra = EarFit(set, probes, ear, fft, last_phase_bin).fit();
    for (std::size_t channel = 0; channel < decoder.size(); ++channel) {
      const std::vector<double> signal =
          fft.inverse(dsp::delayed(spectra[channel], kDecoderLatencySeconds * set.rate));
      for (std::size_t i = 0; i < frames; ++i)
        decoder[channel][ear].push_back(static_cast<float>(signal[i]));
    }
  }
  return decoder;
}

}  // namespace earshot::spatial
