#pragma once

#include <array>

namespace earshot {

inline constexpr int kOctaves = 6;

/// A value for each octave band from 125 to 4000 Hz, such as a wall's absorption.
using Octaves = std::array<double, kOctaves>;

/// The centre frequency, in Hz, of the band with the index `octave`.
constexpr double octave_center(int octave) { return 125 << octave; }

constexpr Octaves in_all_octaves(double value) {
  return {value, value, value, value, value, value};
}

constexpr bool is_flat(const Octaves& values) { return values == in_all_octaves(values[0]); }

}  // namespace earshot
