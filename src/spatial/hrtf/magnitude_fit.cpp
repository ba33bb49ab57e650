#include "spatial/hrtf/magnitude_fit.h"

#include <bit>
#include <cmath>
#include <map>

#include "dsp/fft.h"
#include "math/linear_system.h"
#include "math/vectorized.h"
#include "spatial/ambisonics.h"
#include "spatial/sound_field.h"
#include "spatial/sphere_patches.h"

namespace earshot::spatial {
namespace {

constexpr int kFitChannels = field_channels(kMaxFieldOrder);
/// An order holds the phase round a head up to about this many Hz more than the one below.
constexpr double kPhaseHertzAnOrder = 533;
/// The shares of the frequency, to either side, over which magnitudes and weights are smoothed.
constexpr double kMagnitudeWidth = 0.05;
constexpr double kWeightWidth = 0.12;
constexpr int kRoundsABin = 5;
constexpr int kBinsAWeighting = 4;

using Channels = std::array<double, kFitChannels>;

/// A direction at which the fit is judged.
struct Probe {
  int measurement;
  double share;
  Channels harmonics;
};

/// Evenly over the sphere. Where nothing was measured, the nearest response counts a little.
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
  for (const auto& [direction, share] : dense_patches(20)) {
    const int nearest = set.nearest(direction);
    if (dot(set.directions[nearest], direction) > kNear) shares[nearest] += share;
  }
  for (const auto& [index, share] : shares) add(index, set.directions[index], share);
  for (const auto& [direction, share] : dense_patches(8)) {
    const int nearest = set.nearest(direction);
    if (dot(set.directions[nearest], direction) <= kNear)
      add(nearest, direction, share * kGapShare);
  }
  return probes;
}

/// One ear's decoder, bin by bin. Each bin's phases start from those of the bin before.
class EarFit {
 public:
  EarFit(const HrirSet& set, const std::vector<Probe>& probes, int ear, const dsp::Fft& fft)
      : probes_(probes), bins_(static_cast<int>(fft.bins())), weights_(probes.size()) {
    double onset = 0;
    double all = 0;
    for (const Probe& probe : probes) {
      for (const auto& [samples, delay] : set.responses[probe.measurement]) {
        onset += probe.share * (delay + energy_onset(samples));
        all += probe.share;
      }
    }
    for (const Probe& probe : probes) {
      const auto& [samples, delay] = set.responses[probe.measurement][ear];
      // Whole frames go first, so that a late onset still lies in the transform.
      const auto skipped = std::clamp<std::ptrdiff_t>(
          static_cast<std::ptrdiff_t>(energy_onset(samples)) - set.rate / 500, 0,
          std::ssize(samples));
      const auto& spectrum = spectra_.emplace_back(
          dsp::delayed(fft.forward({samples.begin() + skipped, samples.end()}),
                       delay + static_cast<double>(skipped) - onset / all));
      std::vector<double>& sums = power_sums_.emplace_back(1);
      for (const auto& value : spectrum) sums.push_back(sums.back() + dsp::power_of(value));
    }
  }

  /// The spectrum of each channel.
  EARSHOT_VECTORIZED std::vector<dsp::Fft::Spectrum> fit(int last_phase_bin) {
    std::vector spectra(kFitChannels, dsp::Fft::Spectrum(bins_));
    std::vector<double> magnitudes(probes_.size());
    for (int bin = 0; bin < bins_; ++bin) {
      if (bin <= last_phase_bin) fit_phases(bin);
      if (bin > last_phase_bin && (bin - last_phase_bin) % kBinsAWeighting == 1) {
        weigh([&](std::size_t /*probe*/, double level) { return 1 / (level * std::sqrt(level)); },
              bin + kBinsAWeighting / 2);
      }
      for (std::size_t probe = 0; probe < probes_.size(); ++probe)
        magnitudes[probe] = std::sqrt(mean_power(probe, bin, kMagnitudeWidth));
      for (int round = 0; bin > last_phase_bin && round < kRoundsABin; ++round) {
        solve([&](std::size_t probe) {
          const std::complex<double> heard = decode(probes_[probe].harmonics);
          return heard * (magnitudes[probe] / std::sqrt(dsp::power_of(heard) + 1e-300));
        });
      }
      for (int channel = 0; channel < kFitChannels; ++channel)
        spectra[channel][bin] = {real_[channel], imaginary_[channel]};
    }
    return spectra;
  }

 private:
  [[nodiscard]] double mean_power(std::size_t probe, int bin, double width) const {
    bin = std::min(bin, bins_ - 1);
    // Narrower towards the top, where a set's power falls off.
    const int reach = static_cast<int>(std::min(bin, (bins_ - 1 - bin)) * width);
    const std::vector<double>& sums = power_sums_[probe];
    return (sums[bin + reach + 1] - sums[bin - reach]) / (2 * reach + 1);
  }

  /// A second fit stresses the worst errors of phase in the first, which set the interaural delay.
  void fit_phases(int bin) {
    constexpr double kSmallRadians = 0.13;
    const auto measured = [&](std::size_t probe) { return spectra_[probe][bin]; };
    weigh([](std::size_t /*probe*/, double level) { return 1 / level; }, bin);
    solve(measured);
    const auto stressed = [&](std::size_t probe, double level) {
      const double radians =
          dsp::multiply(decode(probes_[probe].harmonics), std::conj(measured(probe))).imag() /
          (mean_power(probe, bin, kWeightWidth) + 1e-30);
      return std::sqrt(kSmallRadians * kSmallRadians + std::min(radians * radians, 1.0)) / level;
    };
    weigh(stressed, bin);
    solve(measured);
  }

  /// `weight_of` takes a probe, and its level against the mean.
  template <class Weight>
  void weigh(const Weight& weight_of, int bin) {
    double mean = 1e-300;
    for (std::size_t probe = 0; probe < probes_.size(); ++probe)
      mean += probes_[probe].share * mean_power(probe, bin, kWeightWidth);
    normal_.assign(std::size_t{kFitChannels} * kFitChannels, 0);
    for (std::size_t probe = 0; probe < probes_.size(); ++probe) {
      const double level = std::sqrt(mean_power(probe, bin, kWeightWidth) / mean + 1e-3);
      weights_[probe] = probes_[probe].share * weight_of(probe, level);
      const Channels harmonics = probes_[probe].harmonics;
      for (int row = 0; row < kFitChannels; ++row) {
        const double factor = weights_[probe] * harmonics[row];
        for (int i = 0; i < kFitChannels; ++i)
          normal_[row * kFitChannels + i] += factor * harmonics[i];
      }
    }
    const double reluctance = 1e-4 * normal_[0];
    for (int row = 0; row < kFitChannels; ++row) normal_[row * kFitChannels + row] += reluctance;
  }

  [[nodiscard]] std::complex<double> decode(const Channels& harmonics) const {
    const auto total = [&](const std::vector<double>& gains) {
      std::array<double, 4> sums{};  // so that it vectorises
      for (int i = 0; i < kFitChannels; ++i) sums[i % 4] += gains[i] * harmonics[i];
      return (sums[0] + sums[2]) + (sums[1] + sums[3]);
    };
    return {total(real_), total(imaginary_)};
  }

  template <class Target>
  void solve(const Target& target) {
    Channels real{};
    Channels imaginary{};
    for (std::size_t probe = 0; probe < probes_.size(); ++probe) {
      const std::complex<double> wanted = target(probe) * weights_[probe];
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
  std::vector<dsp::Fft::Spectrum> spectra_;      ///< of each probe, from the set's mean onset
  std::vector<std::vector<double>> power_sums_;  ///< of each probe, below each bin
  std::vector<double> weights_;
  std::vector<double> normal_;
  std::vector<double> real_;  ///< the channels' gains at the last bin
  std::vector<double> imaginary_;
};

}  // namespace

std::vector<EarSamples> fit_decoder(const HrirSet& set, int order) {
  const auto frames = static_cast<std::size_t>(kDecoderSeconds * set.rate);
  const dsp::Fft fft(std::bit_ceil(frames * 3 / 2));
  const std::vector<Probe> probes = probes_of(set, field_channels(order));
  std::vector<EarSamples> decoder(field_channels(order));
  for (int ear = 0; ear < 2; ++ear) {
    const auto spectra = EarFit(set, probes, ear, fft)
                             .fit(static_cast<int>(kPhaseHertzAnOrder * order / set.rate *
                                                   static_cast<double>(fft.size())));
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
