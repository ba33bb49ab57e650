#pragma once

#include <span>
#include <vector>

namespace earshot::dsp {

/// Finds a signal's true peak: its largest magnitude between its samples as well as at them. As in
/// ITU-R BS.1770, annex 2, the signal is interpolated to give 192,000 readings a second, so at that
/// sample rate or above only its samples count. The result never depends on how the frames are
/// split among calls.
///
/// libebur128 has such a meter, but its filter of 12 taps loses the top of the band, and reads
/// white noise up to 1 dB too low.
class TruePeakMeter {
 public:
  TruePeakMeter(int rate, int channels);

  void add(std::span<const float> interleaved);

  /// The peak so far, where full scale is 1. In the last 16 frames, only the samples count.
  [[nodiscard]] float peak() const { return peak_; }

 private:
  void add_between_samples(std::span<const float> interleaved);

  int rate_;
  int channels_;
  int phase_;                   ///< the time of the next reading, in 1/192,000 of a frame
  std::vector<float> weights_;  ///< a row of taps for each of many fractions of a frame
  /// For each channel, the last samples, which the next readings need.
  std::vector<std::vector<float>> recent_;
  float peak_ = 0;
};

}  // namespace earshot::dsp
