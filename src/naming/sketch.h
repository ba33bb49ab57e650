#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "naming/waveform.h"

/// Finds quickly where a stretch of sound may lie in other sounds. A sketch is a coarse
/// spectrogram, which hardly depends on a sound's rate, channels or rounding. It only proposes
/// places: the waveforms decide, in comparison.h.
namespace earshot::naming {

class Sketch {
 public:
  /// The level in each of 16 bands up to 4 kHz, in steps of about 3/8 dB.
  using Column = std::array<std::uint8_t, 16>;
  static constexpr double kColumnsPerSecond = 125;

  Sketch() = default;
  /// The sketch of one span of a sound. Column 0 is centred on the span's first frame.
  Sketch(const sound::Samples& sound, Span span);

  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }

 private:
  std::vector<Column> columns_;
};

/// A few columns of a sketch, to be looked for in other sketches.
class Probe {
 public:
  /// `noise` is the power per sample of the error that the sound may have. `is_cut_out` says that
  /// other sound may come before and after, so the columns at the ends are not used.
  Probe(const Sketch& sketch, double noise, bool is_cut_out);

  /// How far the levels differ on average, in dB, when column 0 lies on the column `at` of `other`.
  /// Infinite as soon as it is clear that the result would be over `limit`.
  [[nodiscard]] double distance(const Sketch& other, Frame at, double limit) const;

 private:
  struct Sample {
    Frame index;
    Sketch::Column levels;
  };

  std::vector<Sample> samples_;  ///< the loudest first, as those rule out the most
  std::uint8_t floor_ = 0;       ///< lower levels count as this one
};

}  // namespace earshot::naming
