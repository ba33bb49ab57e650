#pragma once

#include "dsp/fft.h"
#include "spatial/hrtf/ear_responses.h"

namespace earshot::spatial {

/// Interpolates between the head-related responses of two neighbouring directions, for where their
/// plain average would lose level by comb filtering. Thread-safe.
class MidwayDesigner {
 public:
  using Spectrum = dsp::SplitSpectrum;
  /// The spectra of a pair of responses. Callers keep them, as they are most of the cost.
  using EarSpectra = std::array<Spectrum, 2>;

  /// For each ear, by how many frames one response lags another.
  using Lags = std::array<double, 2>;

  /// One thread's working memory, with which the designer allocates nothing.
  struct Scratch {
    dsp::Fft::Scratch fft;
    EarSpectra delays;
    Spectrum spectrum;
    std::vector<double> signal;
  };

  /// For responses of `frames` frames at `rate`, with content up to `top_hertz`.
  MidwayDesigner(int frames, int rate, double top_hertz);

  [[nodiscard]] Scratch make_scratch() const;
  [[nodiscard]] EarSpectra make_spectra() const;

  /// Sets `spectra`, which came from `make_spectra`, to those of `samples`.
  void transform(const EarSamples& samples, EarSpectra& spectra, Scratch& scratch) const;

  /// Whether every linear blend of `a` and `b` keeps every third-octave band above, or close to,
  /// the lower of their two levels.
  [[nodiscard]] bool blend_well(const EarSpectra& a, const EarSpectra& b) const;

  /// The lags of `b` behind `a`, for `between`.
  [[nodiscard]] Lags lags_of(const EarSpectra& a, const EarSpectra& b, Scratch& scratch) const;

  /// Sets `middle` to the responses midway between `a` and `b`: at each frequency, they have the
  /// mean of the two powers, and a phase halfway between the two.
  void between(const EarSpectra& a, const EarSpectra& b, const Lags& lags, EarSamples& middle,
               Scratch& scratch) const;
  /// The same from samples, for a caller that has no use for their spectra.
  [[nodiscard]] EarSamples between(const EarSamples& a, const EarSamples& b) const;

 private:
  [[nodiscard]] double lag_of(const Spectrum& from, const Spectrum& to, Scratch& scratch) const;
  void find_delays(const Lags& lags, EarSpectra& delays) const;

  int frames_;
  int most_lag_;  ///< the largest time difference that is searched for, in frames
  dsp::Fft fft_;
  std::vector<int> band_edges_;  ///< of the third-octave bands, as FFT bins
};

}  // namespace earshot::spatial
