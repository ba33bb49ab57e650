#pragma once

#include "dsp/fft.h"
#include "dsp/sinc_filter.h"
#include "mixer/ear_filter.h"
#include "mixer/hrir_set.h"

namespace earshot::mixer {

/// Turns a set's measured responses into EarFilters at one sample rate. Thread-safe.
///
/// The whole response of a filter is `common * (shifted early + smoother * spaced late)`.
class EarDesigner {
 public:
  /// `set` must outlive this.
  EarDesigner(const HrirSet& set, int rate);

  /// The shortest filter that keeps each third-octave band within 0.6 dB of the measurement.
  [[nodiscard]] EarFilter design(const HrirSet::Response& response) const;

  /// A filter for no direction at all, as late as `like` and as loud as the set's mean.
  [[nodiscard]] EarFilter neutral(const EarFilter& like) const;

  /// The mean response over all directions, which is applied once to the whole mix.
  [[nodiscard]] const std::vector<float>& common() const { return common_; }
  /// The low-pass filter for the late taps, and the frames between those.
  [[nodiscard]] const std::vector<float>& smoother() const { return smoother_; }
  /// No filter reaches further back than this many frames.
  [[nodiscard]] int longest() const { return frames_ + kShiftTaps; }
  [[nodiscard]] int spacing() const { return spacing_; }
  [[nodiscard]] const FractionalShift& shift() const { return shift_; }

 private:
  using Spectrum = dsp::Fft::Spectrum;

  /// The response at our rate, from the time of the set's earliest onset less a margin.
  [[nodiscard]] Spectrum spectrum_of(const HrirSet::Response& response) const;
  void design_common();
  [[nodiscard]] double onset_of(const Spectrum& spectrum) const;
  /// Fills the filter's taps from `target`, and returns the response that they give.
  Spectrum fit(const Spectrum& target, EarFilter& filter) const;
  [[nodiscard]] std::vector<double> band_powers(const Spectrum& spectrum) const;

  const HrirSet* set_;
  int rate_;
  double gain_;
  int lead_;         ///< frames of `early` before the onset
  double earliest_;  ///< the set's first onset, in its own frames
  int frames_;       ///< enough for the longest response
  dsp::Fft fft_;
  std::vector<int> band_edges_;  ///< bins
  mutable dsp::SincBank sinc_;
  FractionalShift shift_;
  int spacing_;
  std::vector<float> smoother_;
  std::vector<float> common_;
  Spectrum common_spectrum_;
};

}  // namespace earshot::mixer
