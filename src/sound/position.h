#pragma once

#include <cstdint>

#include "math/frame.h"

namespace earshot::sound {

/// A place in a playlist, in fixed point. With 52 fractional bits, a day of playback gathers less
/// than a millionth of a frame of rounding.
struct Position {
  static constexpr int kFractionBits = 52;
  static constexpr std::int64_t kOne = std::int64_t{1} << kFractionBits;

  Frame frame = 0;
  std::int64_t fraction = 0;  ///< in [0, kOne)

  /// From a fraction of any size or sign.
  static Position carried(Frame whole, std::int64_t rest) {
    return {whole + (rest >> kFractionBits), rest & (kOne - 1)};
  }

  /// `frames` further on; it may be negative.
  [[nodiscard]] Position advanced(double frames) const {
    const auto whole = static_cast<Frame>(frames);
    const double rest = frames - static_cast<double>(whole);
    return carried(frame + whole, fraction + static_cast<std::int64_t>(rest * kOne));
  }

  /// The fraction to the nearest of 32 bits, so that one a hair short of a frame is copied plainly.
  [[nodiscard]] std::int64_t short_fraction() const {
    return (fraction + (1 << (kFractionBits - 33))) >> (kFractionBits - 32);
  }

  /// The frame that playback has reached. Steps such as 44100/48000 are not exact in binary, so a
  /// position a hair short of a frame counts as being there.
  [[nodiscard]] Frame reached() const {
    return frame + ((fraction + (kOne >> 16)) >> kFractionBits);
  }
};

}  // namespace earshot::sound
