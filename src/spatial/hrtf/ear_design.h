#pragma once

#include "dsp/fft.h"
#include "dsp/sinc_filter.h"
#include "spatial/hrtf/ear_filter.h"
#include "spatial/hrtf/hrir_set.h"

namespace earshot::spatial {

/// Turns a set's measured responses into EarFilters at one sample rate. Thread-safe.
///
/// The whole response of a filter is `common * (shifted early + smoother * spaced late)`.
class EarDesigner {
 public:
  /// `set` must outlive this.
  EarDesigner(const HrirSet& set, int rate);

  /// The shortest filters that keep each third-octave band within 0.6 dB of the measurement.
  [[nodiscard]] std::array<EarFilter, 2> design(
      const std::array<HrirSet::Response, 2>& responses) const;

  /// A filter for no direction at all, as loud as the set's mean.
  [[nodiscard]] EarFilter neutral(double delay) const;

  /// The mean response over all directions, which is applied once to the whole mix.
  [[nodiscard]] const std::vector<float>& common() const { return common_; }
  /// The low-pass filter for the late taps, and the frames between those.
  [[nodiscard]] const std::vector<float>& smoother() const { return smoother_; }
  /// No filter reaches further back than this many frames.
  [[nodiscard]] int longest() const { return frames_ + dsp::kDelayTaps; }
  /// No filter has more early or late taps than this.
  [[nodiscard]] int most_taps() const;
  [[nodiscard]] int spacing() const { return spacing_; }
  [[nodiscard]] const FractionalShift& shift() const { return shift_; }

 private:
  using Spectrum = dsp::Fft::Spectrum;

  struct Target {
    Spectrum measured;
    Spectrum compact;  ///< the same magnitude at minimum phase
    double onset = 0;  ///< frames
  };

  /// The response at our rate, from the time of the set's earliest onset less a margin.
  [[nodiscard]] Spectrum spectrum_of(const HrirSet::Response& response) const;
  void design_common();
  [[nodiscard]] double onset_of(Spectrum spectrum) const;
  [[nodiscard]] Target target_of(const HrirSet::Response& response) const;
  /// The measured magnitude, with the measured phase at low frequencies and minimum phase at high
  /// ones, where that of neighbouring directions differs so much that they would cancel in a blend.
  [[nodiscard]] Spectrum blendable(const Target& target) const;
  [[nodiscard]] EarFilter fit(const Target& target) const;
  [[nodiscard]] Spectrum through_common(const std::vector<double>& taps) const;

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
  Spectrum late_spectrum_;  ///< of the smoother and the common filter
};

}  // namespace earshot::spatial
