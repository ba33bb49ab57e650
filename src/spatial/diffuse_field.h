#pragma once

#include "dsp/even_noise.h"
#include "spatial/hrtf/hrir_set.h"
#include "spatial/panner.h"

namespace earshot::spatial {

/// What a layout's channels get of sound that comes from all sides alike, with a power of 1.
class DiffuseField {
 public:
  /// `speed_of_sound` is in the unit of the microphones' positions.
  DiffuseField(const Panner& panner, double speed_of_sound);

  [[nodiscard]] dsp::EvenNoise::Covariance covariance_at(double hertz) const;

  /// How long after the listener's centre a channel can get a sound.
  [[nodiscard]] double most_lag_seconds() const { return most_lag_seconds_; }

 private:
  void average_gains(const Panner& panner);
  void average_ears(const HrirSet& set);

  std::vector<Microphone> microphones_;
  double speed_of_sound_;
  double most_lag_seconds_ = 0;
  /// For a layout with no microphones: at multiples of `hertz_a_bin_`, or one for all frequencies.
  std::vector<dsp::EvenNoise::Covariance> bins_;
  double hertz_a_bin_ = 0;
};

}  // namespace earshot::spatial
