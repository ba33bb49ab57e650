#pragma once

#include "dsp/even_noise.h"
#include "spatial/hrtf/hrir_set.h"
#include "spatial/panner.h"

namespace earshot::spatial {

/// How an output's channels respond to a diffuse field: sound of total power 1 that arrives equally
/// from all directions, as late reverberation does. The result is the covariance between the
/// channels, from which noise with the right levels and coherence can be made.
class DiffuseField {
 public:
  /// `speed_of_sound` is per second, in the unit of length of the microphones' positions.
  DiffuseField(const Panner& panner, double speed_of_sound);

  /// The complex covariance matrix of the channels at one frequency, row by row.
  [[nodiscard]] dsp::EvenNoise::Covariance covariance_at(double hertz) const;

  /// The longest delay between a sound reaching the listener's centre and reaching a channel.
  [[nodiscard]] double most_lag_seconds() const { return most_lag_seconds_; }

 private:
  void average_gains(const Panner& panner);
  void average_ears(const HrirSet& set);

  std::vector<Microphone> microphones_;
  double speed_of_sound_;
  double most_lag_seconds_ = 0;
  /// The covariances for a layout without microphones. Binaural has one at each multiple of
  /// `hertz_per_bin_`; other layouts have a single one for all frequencies.
  std::vector<dsp::EvenNoise::Covariance> bins_;
  double hertz_per_bin_ = 0;
};

}  // namespace earshot::spatial
