#pragma once

#include <functional>
#include <map>
#include <mutex>

#include "dsp/fft.h"
#include "dsp/sinc_filter.h"
#include "spatial/hrtf/ear_filter.h"
#include "spatial/hrtf/hrir_set.h"

namespace earshot::spatial {

/// Designs the filters of the `fitted` binaural method: it approximates each measured head-related
/// impulse response by a short EarFilter, at one sample rate. Thread-safe.
///
/// An EarFilter has early taps, one for each frame of about the first millisecond, and widely
/// spaced late taps for the rest. With * for convolution, the response that an EarFilter stands for
/// is `common * (delayed early taps + smoother * spaced late taps)`.
class EarDesigner {
 public:
  /// `set` must outlive the designer.
  EarDesigner(const HrirSet& set, int rate);

  /// The shortest filters, left and right, that keep each third-octave band within 0.6 dB of the
  /// measurement. If no size achieves that, the closest. `responses` must outlive the designer.
  [[nodiscard]] std::array<EarFilter, 2> design(
      const std::array<HrirSet::Response, 2>& responses) const;

  /// A filter for sound with no direction: a plain delay, so the ear hears just the common filter.
  [[nodiscard]] EarFilter neutral(double delay) const;

  /// The common filter: the mean response over all directions. It is applied once, to the whole
  /// mix.
  [[nodiscard]] const std::vector<float>& common() const { return common_; }
  /// The low-pass filter that interpolates between the late taps, which are `spacing()` frames
  /// apart.
  [[nodiscard]] const std::vector<float>& smoother() const { return smoother_; }
  /// No filter reaches further back than this many frames.
  [[nodiscard]] int longest() const { return frames_ + dsp::kDelayTaps; }
  /// No filter has more early or late taps than this.
  [[nodiscard]] int most_taps() const;
  [[nodiscard]] int spacing() const { return spacing_; }
  /// The filter that delays the early taps by a fraction of a frame.
  [[nodiscard]] const FractionalShift& shift() const { return shift_; }

 private:
  using Spectrum = dsp::Fft::Spectrum;

  /// What one ear's filter is fitted to.
  struct Target {
    Spectrum measured;
    Spectrum compact;  ///< the measured magnitude, with minimum phase
    double onset = 0;  ///< in frames
  };

  /// The spectrum of a response at the output's rate. Time 0 is a small margin before the earliest
  /// onset in the set.
  [[nodiscard]] Spectrum spectrum_of(const HrirSet::Response& response) const;
  void design_common();
  [[nodiscard]] double onset_of(Spectrum spectrum) const;
  [[nodiscard]] Target target_of(const HrirSet::Response& response) const;
  /// The spectrum to fit: the measured magnitude, with the measured phase at low frequencies and
  /// minimum phase at high ones. At high frequencies, the measured phases of neighbouring
  /// directions differ so much that interpolating between them would cancel.
  [[nodiscard]] Spectrum blendable(const Target& target) const;
  [[nodiscard]] EarFilter filter_for(const HrirSet::Response& response) const;
  [[nodiscard]] EarFilter fit(const Target& target) const;
  /// The spectrum of `taps` followed by the common filter.
  [[nodiscard]] Spectrum through_common(const std::vector<double>& taps) const;

  const HrirSet* set_;
  int rate_;
  double gain_;      ///< HrirSet::overall_gain
  int lead_;         ///< the number of early taps before the onset
  double earliest_;  ///< the set's earliest onset, in frames at the set's rate
  int frames_;       ///< enough for the longest response
  dsp::Fft fft_;
  std::vector<int> band_edges_;  ///< of the third-octave bands, as FFT bins
  mutable dsp::SincBank sinc_;
  FractionalShift shift_;
  int spacing_;
  std::vector<float> smoother_;
  std::vector<float> common_;
  Spectrum common_spectrum_;
  Spectrum late_spectrum_;          ///< of the smoother followed by the common filter
  mutable std::mutex remembering_;  ///< guards `filters_`
  /// The filters so far, by the value of their responses. Many sets, KEMAR among them, mirror one
  /// ear's measurements for the other ear, and so have each response twice.
  mutable std::map<std::reference_wrapper<const HrirSet::Response>, EarFilter,
                   std::less<HrirSet::Response>>
      filters_;
};

}  // namespace earshot::spatial
