#pragma once

#include <cstdint>

#include "math/frame.h"

namespace earshot::sound {

/// A playback position in a playlist, in fixed-point frames. A playlist is a source's sounds,
/// joined end to end. With 52 fractional bits, a day of playback accumulates less than a millionth
/// of a frame of rounding error.
struct Position {
  static constexpr int kFractionBits = 52;
  static constexpr std::int64_t kOne = std::int64_t{1} << kFractionBits;

  Frame frame = 0;
  std::int64_t fraction = 0;  ///< in [0, kOne)

  /// Makes a position from a fraction `rest` of any size or sign, carrying its whole frames over.
  static Position carried(Frame whole, std::int64_t rest) {
    return {whole + (rest >> kFractionBits), rest & (kOne - 1)};
  }

  /// The position `frames` later, or earlier if `frames` is negative.
  [[nodiscard]] Position advanced(double frames) const {
    const auto whole = static_cast<Frame>(frames);
    const double rest = frames - static_cast<double>(whole);
    return carried(frame + whole, fraction + static_cast<std::int64_t>(rest * kOne));
  }

  /// The fraction with 32 bits, as the resampling kernels take it. It is rounded to nearest, so
  /// that a position just short of a whole frame is read by a plain copy, with no interpolation.
  [[nodiscard]] std::int64_t short_fraction() const {
    return (fraction + (1 << (kFractionBits - 33))) >> (kFractionBits - 32);
  }

  /// The frame that playback has reached. Steps such as 44100/48000 are not exact in binary, so a
  /// position within 2^-16 of the next frame counts as having reached it.
  [[nodiscard]] Frame reached() const {
    return frame + ((fraction + (kOne >> 16)) >> kFractionBits);
  }
};

}  // namespace earshot::sound
