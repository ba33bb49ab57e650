#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace earshot::measuring {

/// Looks through a stream of samples for what levels do not show: clipping, and the resolution
/// of an integer format.
class SampleSurvey {
 public:
  explicit SampleSurvey(int channels) : runs_(channels) {}

  void push(std::span<const float> interleaved);

  [[nodiscard]] float peak() const { return peak_; }

  /// Whether the waveform is cut off flat at its peak, again and again. That is so for a clipped
  /// sound, and also for a square wave.
  [[nodiscard]] bool looks_clipped() const { return flat_tops_ >= 5; }

  /// Whether the waveform has even one flat top, or a long stretch of one value other than 0. If a
  /// scene's sound does, flat tops in a recording of that scene are no sign of clipping.
  [[nodiscard]] bool is_ever_flat() const { return flat_tops_ > 0 || has_plateau_; }

  /// The smallest change from one sample to the next. For integer samples, and for floats that were
  /// made from them, this is their resolution.
  [[nodiscard]] double resolution() const { return peak_ > 0 ? resolution_ : 0; }

 private:
  /// The latest samples of a channel that have one value.
  struct Run {
    float value = 0;
    float entry = 0;  ///< the size of the change that led to the value
    std::int64_t length = 0;
  };

  std::vector<Run> runs_;
  bool has_plateau_ = false;
  float peak_ = 0;
  float resolution_ = 1.0F / 128;  ///< that of 8 bits, the coarsest format
  std::int64_t flat_tops_ = 0;     ///< at `peak_`
};

}  // namespace earshot::measuring
