#pragma once

#include <array>

#include "dsp/fft.h"

namespace earshot::spatial {

/// Evenly spaced taps that all pass through one filter.
struct TapGroup {
  dsp::Fft::Spectrum filter;
  int spacing;
  int count;
  double reluctance;  ///< where both groups could do a job, the less reluctant does it
};

/// Where the phase matters most.
struct PhaseBins {
  int first;  ///< errors from here up to `last` count more
  int last;
  int delay_last;  ///< the mean delay up to here is held to the measured one
};

struct TapFit {
  std::vector<double> taps;  ///< of the first group, then of the second
  double worst_db;           ///< the largest error in a band's power
};

/// Finds the taps whose response comes nearest to a measured one: nearest in relative error, phase
/// included, and then moved as little as it takes to give each band its right power.
class TapFitter {
 public:
  /// `band_edges` are ascending bins. `fft` must outlive this.
  TapFitter(const dsp::Fft& fft, dsp::Fft::Spectrum measured, std::vector<int> band_edges,
            const PhaseBins& phase_bins);

  /// Stops once every band is within `tolerance_db`.
  [[nodiscard]] TapFit fit(const std::array<TapGroup, 2>& groups, double tolerance_db) const;

 private:
  using Spectrum = dsp::Fft::Spectrum;

  [[nodiscard]] std::vector<double> correlate(const Spectrum& a, const Spectrum& b) const;
  [[nodiscard]] Spectrum response_of(const std::array<TapGroup, 2>& groups,
                                     const std::vector<double>& taps) const;
  [[nodiscard]] double band_power(const Spectrum& spectrum, std::size_t band) const;
  [[nodiscard]] std::vector<double> gradient(const std::array<TapGroup, 2>& groups,
                                             const Spectrum& along, int first, int last) const;

  const dsp::Fft* fft_;
  Spectrum measured_;
  std::vector<int> edges_;
  Spectrum hastening_;           ///< along which a response comes one frame before the measured one
  double floor_ = 0;             ///< a power a bin that counts as nothing
  std::vector<double> weights_;  ///< of each bin's squared error
};

}  // namespace earshot::spatial
