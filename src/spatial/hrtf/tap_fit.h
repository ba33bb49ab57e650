#pragma once

#include <array>

#include "dsp/fft.h"

namespace earshot::spatial {

/// A group of evenly spaced FIR taps, whose output passes through one fixed filter.
struct TapGroup {
  dsp::Fft::Spectrum filter;
  int spacing;            ///< frames between taps
  double regularisation;  ///< how strongly large taps of this group are penalised
};

/// The FFT bins in which phase matters most.
struct PhaseBins {
  int first;  ///< errors in the bins [first, last) have more weight
  int last;
  int delay_last;  ///< the mean delay below this bin is pulled towards the measured one
};

/// The result of TapFitter::fit.
struct TapFit {
  std::vector<double> taps;  ///< of the first group, then of the second
  double worst_db;           ///< the largest error in a band's power
};

/// Designs the taps of two TapGroups so that their summed response approximates a measured one. It
/// first minimises the complex error, relative to each band's level, by weighted least squares. It
/// then moves the taps as little as is needed to give each band its measured power.
class TapFitter {
 public:
  /// The number of taps in each group.
  using Counts = std::array<int, 2>;

  /// `band_edges` are FFT bins, in ascending order. `fft` must outlive the fitter.
  TapFitter(const dsp::Fft& fft, std::array<TapGroup, 2> groups, dsp::Fft::Spectrum measured,
            std::vector<int> band_edges, const PhaseBins& phase_bins);

  /// Stops once every band is within `tolerance_db`. If a few steps do not achieve that, it returns
  /// the best taps that it found.
  [[nodiscard]] TapFit fit(const Counts& counts, double tolerance_db) const;

 private:
  using Spectrum = dsp::Fft::Spectrum;

  [[nodiscard]] std::vector<double> correlate(const Spectrum& a, const Spectrum& b) const;
  [[nodiscard]] Spectrum response_of(const Counts& counts, const std::vector<double>& taps) const;
  [[nodiscard]] double band_power(const Spectrum& spectrum, std::size_t band) const;
  [[nodiscard]] std::vector<double> gradient(const Counts& counts, const Spectrum& along, int first,
                                             int last) const;

  const dsp::Fft* fft_;
  std::array<TapGroup, 2> groups_;
  Spectrum measured_;
  std::vector<int> edges_;
  /// A spectrum for measuring delay: its inner product with a response is about the number of
  /// frames by which that response leads the measured one.
  Spectrum lead_probe_;
  double floor_ = 0;             ///< the power per bin below which a response counts as silent
  std::vector<double> weights_;  ///< of each bin's squared error
  /// The correlations of the groups' filters: the first with itself, the first with the second, and
  /// the second with itself.
  std::array<std::vector<double>, 3> products_;
  std::array<std::vector<double>, 2> aims_;  ///< the correlation of each filter with `measured_`
};

}  // namespace earshot::spatial
