#pragma once

#include "dsp/fft.h"
#include "spatial/hrtf/ear_responses.h"

namespace earshot::spatial {

/// Interpolates between the head-related responses of two neighbouring directions, for where their
/// plain average would lose level by comb filtering. Thread-safe.
class MidwayDesigner {
 public:
  using Spectrum = dsp::Fft::Spectrum;
  /// The spectra of a pair of responses. Callers keep them, as they are most of the cost.
  using EarSpectra = std::array<Spectrum, 2>;

  /// For responses of `frames` frames at `rate`, with content up to `top_hertz`.
  MidwayDesigner(int frames, int rate, double top_hertz);

  [[nodiscard]] EarSpectra spectra_of(const EarSamples& samples) const;

  /// Whether every linear blend of `a` and `b` keeps every third-octave band above, or close to,
  /// the lower of their two levels.
  [[nodiscard]] bool blend_well(const EarSpectra& a, const EarSpectra& b) const;

  /// The responses midway between `a` and `b`: at each frequency, they have the mean of the two
  /// powers, and a phase halfway between the two.
  [[nodiscard]] EarSamples between(const EarSpectra& a, const EarSpectra& b) const;

 private:
  [[nodiscard]] double lag_of(const Spectrum& from, const Spectrum& to) const;
  [[nodiscard]] std::vector<float> between(const Spectrum& from, const Spectrum& to) const;

  int frames_;
  int most_lag_;  ///< the largest time difference that is searched for, in frames
  dsp::Fft fft_;
  std::vector<int> band_edges_;  ///< of the third-octave bands, as FFT bins
};

}  // namespace earshot::spatial
