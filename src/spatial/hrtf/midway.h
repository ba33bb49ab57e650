#pragma once

#include "dsp/fft.h"
#include "spatial/hrtf/ear_responses.h"

namespace earshot::spatial {

/// Makes responses that lie between two others, where a plain blend would cancel. Thread-safe.
class MidwayDesigner {
 public:
  /// For responses of `frames` frames at `rate`, which hold frequencies up to `top_hertz`.
  MidwayDesigner(int frames, int rate, double top_hertz);

  /// Whether every blend of the two keeps every third octave near the lesser of their levels.
  [[nodiscard]] bool blend_well(const EarSamples& a, const EarSamples& b) const;

  /// At each frequency it has their mean power, and a phase half way from one to the other.
  [[nodiscard]] EarSamples between(const EarSamples& a, const EarSamples& b) const;

 private:
  using Spectrum = dsp::Fft::Spectrum;

  [[nodiscard]] Spectrum spectrum_of(const std::vector<float>& samples) const {
    return fft_.forward({samples.begin(), samples.end()});
  }
  [[nodiscard]] double lag_of(const Spectrum& from, const Spectrum& to) const;
  [[nodiscard]] std::vector<float> between(const Spectrum& from, const Spectrum& to) const;

  int frames_;
  int most_lag_;
  dsp::Fft fft_;
  std::vector<int> band_edges_;  ///< bins
};

}  // namespace earshot::spatial
