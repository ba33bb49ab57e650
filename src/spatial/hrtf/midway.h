#pragma once

#include "dsp/fft.h"
#include "spatial/hrtf/ear_responses.h"

namespace earshot::spatial {

/// Interpolates between the head-related responses of two neighbouring directions, for where their
/// plain average would lose level by comb filtering. Thread-safe.
class MidwayDesigner {
 public:
  /// For responses of `frames` frames at `rate`, with content up to `top_hertz`.
  MidwayDesigner(int frames, int rate, double top_hertz);

  /// Whether every linear blend of `a` and `b` keeps every third-octave band above, or close to,
  /// the lower of their two levels.
  [[nodiscard]] bool blend_well(const EarSamples& a, const EarSamples& b) const;

  /// The responses midway between `a` and `b`: at each frequency, they have the mean of the two
  /// powers, and a phase halfway between the two.
  [[nodiscard]] EarSamples between(const EarSamples& a, const EarSamples& b) const;

 private:
  using Spectrum = dsp::Fft::Spectrum;

  [[nodiscard]] Spectrum spectrum_of(const std::vector<float>& samples) const {
    return fft_.forward({samples.begin(), samples.end()});
  }
  [[nodiscard]] double lag_of(const Spectrum& from, const Spectrum& to) const;
  [[nodiscard]] std::vector<float> between(const Spectrum& from, const Spectrum& to) const;

  int frames_;
  int most_lag_;  ///< the largest time difference that is searched for, in frames
  dsp::Fft fft_;
  std::vector<int> band_edges_;  ///< of the third-octave bands, as FFT bins
};

}  // namespace earshot::spatial
